//! Gives the program's main thread on Windows and in a browser the 8 MB of stack that it has elsewhere. 255 mirrors
//! deep takes nearly 3.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let option = match std::env::var("TARGET").unwrap_or_default() {
        target if target.starts_with("wasm") => "-zstack-size=",
        target if target.ends_with("windows-msvc") => "/STACK:",
        target if target.contains("windows") => "-Wl,--stack,",
        _ => return,
    };
    println!("cargo::rustc-link-arg-bins={option}{}", 8 << 20);
}
