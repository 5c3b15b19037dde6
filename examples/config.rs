//! Loads one configuration struct from five files, one in each dialect.

use std::path::Path;

use serde::Deserialize;
use tagnom::Dialect;

#[derive(Debug, Deserialize)]
struct Config {
    name: String,
    debug: bool,
    workers: u8,
    server: Vec<Server>,
}

#[derive(Debug, Deserialize)]
struct Server {
    host: String,
    port: Vec<u16>,
}

fn main() -> Result<(), tagnom::Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/data");
    for dialect in Dialect::ALL {
        let file = std::fs::File::open(folder.join(format!("config.{dialect}")))?;
        let Config { name, debug, workers, server } = dialect.options().from_reader(file)?;
        let servers: Vec<String> =
            server.iter().map(|server| format!("{} {:?}", server.host, server.port)).collect();
        println!("{dialect:8} {name}, debug {debug}, {workers} workers, {}", servers.join(", "));
    }
    Ok(())
}
