fn main() -> std::process::ExitCode {
    mediant::cli::main()
}
