//! Derives `pkg/types.schema.json` from the types that cross the API. The package's TypeScript types, the scenario's
//! JSON Schema and the app's forms are all made from that file. After changing such a type, run `npm run types`.
//!
//! A type takes part through `#[cfg_attr(test, derive(schemars::JsonSchema))]`, so only tests compile any of this. Its
//! name in TypeScript is its Rust name or its `schemars(rename = …)`, and must not change once it is released. With
//! `schemars(inline)` it has none. Its doc comments go into the API reference and the forms, and may end in these tags:
//!
//! | tag | meaning |
//! |---|---|
//! | `@title Most triangles` | the key's label in a form, which the app translates. By default it is the key, in words |
//! | `@unit m/s` | the unit, which a form converts |
//! | `@file` | the text is a file's name |
//! | `@required` | the list must be given, though it is a later check that refuses an empty one |
//! | `@enum open closed` | the text is one of these words; for a map, each of its keys is |
//! | `@examples s min h` | an editor suggests these words |

use std::{env, fs};

use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use crate::{Diagnostic, formats, hazard, impact, output, place, record, scenario, simulation, study};

/// The schemas of these types, and of all that they hold.
macro_rules! definitions {
    ($contract:ident: $($root:ty),+ $(,)?) => {{
        let mut generator = SchemaSettings::draft07().$contract().into_generator();
        $(generator.subschema_for::<$root>();)+
        generator.take_definitions(false)
    }};
}

fn results() -> Map<String, Value> {
    definitions!(for_serialize:
        Diagnostic,
        formats::FileKind, formats::RasterInfo, formats::SeriesPreview, formats::VectorInfo,
        hazard::Assessment, hazard::CriterionInfo,
        impact::BuildingRow, impact::GaugeHazardRow, impact::TraceRow,
        output::Feature, output::LayerInfo, output::NetworkReport, output::Overview, output::Palettes,
        output::ProfileRow, output::Summary,
        record::GaugeRow, record::NetworkRow, record::ObjectRow, record::SectionRow,
        simulation::Progress,
        place::Found, place::Services,
        scenario::StormProfile, scenario::examples::ExampleInfo,
        study::Report,
    )
}

/// JSON with one line for each key of a type, so that a change to the API is easy to review.
fn formatted(value: &Value, depth: usize) -> String {
    let Some(object) = value.as_object().filter(|_| depth < 4) else { return value.to_string() };
    let indent = "  ".repeat(depth);
    let line = |(key, value)| format!("{indent}  {}: {}", json!(key), formatted(value, depth + 1));
    format!("{{\n{}\n{indent}}}", object.iter().map(line).collect::<Vec<_>>().join(",\n"))
}

#[test]
fn the_committed_schema_is_that_of_the_rust_types() {
    let parts = json!({
        "scenario": definitions!(for_deserialize: scenario::Scenario),
        "study": definitions!(for_deserialize: study::Study),
        "results": results(),
        "palettes": output::PALETTES,
    });
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/pkg/types.schema.json");
    if env::var_os("FLOODSTEP_WRITE_TYPES").is_some() {
        fs::write(path, formatted(&parts, 0) + "\n").unwrap();
    }
    let committed: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert!(committed == parts, "pkg/types.schema.json is out of date. Run `npm run types`, and commit it.");
}
