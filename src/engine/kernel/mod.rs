//! Inner loops, chosen at run time for the CPU.
