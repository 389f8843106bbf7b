//! wasm-bindgen's own program is slow to build, and must be of just the version in Cargo.lock. This one always is.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [program, folder] = &arguments[..] else { return Err("usage: bind PROGRAM.wasm FOLDER".into()) };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(program).web(true)?.typescript(true).omit_default_module_path(false);
    Ok(bindgen.remove_name_section(std::env::var_os("KEEP_NAMES").is_none()).generate(folder)?)
}
