//! Generates the parser from `grammar/aut.lalrpop`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Without optimization, recursion needs a larger stack.
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if std::env::var("OPT_LEVEL")? == "0" {
        println!("cargo::rustc-cfg=unoptimized");
    }

    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(std::env::var("OUT_DIR")?)
        .emit_rerun_directives(true)
        .process()
}
