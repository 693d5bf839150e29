//! The crate's rooms, which `docs/architecture.md` describes. A room imports only from those below it, so no import can
//! go up or round.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the top down.
const ROOMS: &str = "main cli type_schema wasm place study simulation output impact record solver model scenario formats \
                     hazard physics geo tables small error";

/// Rooms that skip one below them. Past the model nothing reads a scenario, and consequences come from results alone.
const BARRED: [(&str, &str); 6] = [
    ("solver", "scenario"),
    ("solver", "formats"),
    ("record", "scenario"),
    ("impact", "scenario"),
    ("impact", "solver"),
    ("output", "scenario"),
];

/// The first name of each path that `tokens` start from the crate's root, in a module `depth` levels below that.
fn named_at_root(tokens: TokenStream, depth: usize, names: &mut BTreeSet<String>) {
    let tokens = Vec::from_iter(tokens);
    let text = |index: usize| tokens.get(index).map_or(String::new(), TokenTree::to_string);
    let mut supers = 0;
    for (index, token) in tokens.iter().enumerate() {
        let word = match token {
            TokenTree::Ident(word) => word.to_string(),
            TokenTree::Group(group) => {
                let is_module = group.delimiter() == Delimiter::Brace && text(index.wrapping_sub(2)) == "mod";
                named_at_root(group.stream(), depth + usize::from(is_module), names);
                continue;
            }
            _ => continue,
        };
        supers = if word == "super" { supers + 1 } else { 0 };
        if !(word == "crate" || word == "floodstep" || supers == depth) || text(index + 1) != ":" {
            continue;
        }
        match tokens.get(index + 3) {
            Some(TokenTree::Group(list)) => {
                let items = Vec::from_iter(list.stream());
                let items = items.split(|token| token.to_string() == ",");
                names.extend(items.filter_map(|item| Some(item.first()?.to_string())));
            }
            _ => drop(names.insert(text(index + 3))),
        }
    }
}

/// What is wrong with the imports of a file at this path in `src`.
fn faults(path: &str, source: &str) -> Vec<String> {
    let modules = Vec::from_iter(path.trim_end_matches(".rs").trim_end_matches("/mod").split('/'));
    let rank = |room: &str| ROOMS.split_whitespace().position(|other| other == room);
    let Some(own) = rank(modules[0]) else { return vec![format!("{path}: add its room to ROOMS")] };
    let mut names = BTreeSet::new();
    named_at_root(source.parse().unwrap(), modules.len(), &mut names);
    let rooms = names.iter().map(|name| match name.as_str() {
        // What `lib.rs` exports again. The rest of that is from `error`.
        "Scenario" => "scenario",
        "Simulation" | "*" => "simulation",
        name => name,
    });
    let is_wrong = |room: &&str| rank(room).is_some_and(|rank| rank < own) || BARRED.contains(&(modules[0], *room));
    rooms.filter(is_wrong).map(|room| format!("{path} imports from {room}")).collect()
}

fn faults_under(root: &Path, folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let check = |path: &Path| match path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/") {
        _ if path.is_dir() => faults_under(root, path),
        name if name.ends_with(".rs") && name != "lib.rs" => faults(&name, &fs::read_to_string(path).unwrap()),
        _ => Vec::new(),
    };
    paths.flat_map(|path| check(&path)).collect()
}

#[test]
fn no_import_goes_up_or_round() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    assert_eq!(faults_under(&source, &source), [""; 0]);
}

#[test]
fn a_wrong_import_is_found_however_it_is_written() {
    for source in [
        "use crate::record::Results;",
        "use crate::{Error, geo::{Grid, Point}, record::Results};",
        "fn volume() -> f64 { crate::record::volume() }",
        "use super::super::super::record;",
        "mod tests { use super::super::super::super::record; }",
    ] {
        assert_eq!(faults("solver/mesh/step.rs", source), ["solver/mesh/step.rs imports from record"], "{source}");
    }
    assert_eq!(faults("impact/mod.rs", "use crate::Scenario;"), ["impact/mod.rs imports from scenario"]);
    assert_eq!(faults("lounge.rs", ""), ["lounge.rs: add its room to ROOMS"]);
    let allowed = "/// Not crate::record.\npub(crate) use super::super::record; use crate::{Error, model::output};";
    assert_eq!(faults("solver/mesh/step.rs", allowed), [""; 0]);
}
