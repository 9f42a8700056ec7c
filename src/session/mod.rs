//! Session files: the RON format, atomic saving and recovery.
