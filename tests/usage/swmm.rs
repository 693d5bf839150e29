//! What is taken from a SWMM model, what is left out, and what is refused. `tests/api/swmm.test.js` runs SWMM itself.

use std::collections::BTreeMap;

use approx::assert_relative_eq;
use floodstep::scenario::{ImportedSwmm, Varying, import_swmm};
use floodstep::{Result, Scenario, Simulation};

const LOOP: &str = include_str!("../fixtures/swmm/loop.inp");
const TREE: &str = include_str!("../fixtures/swmm/tree.inp");

fn import(text: &str) -> Result<ImportedSwmm> {
    import_swmm("model.inp", text.as_bytes(), None)
}

fn scenario(text: &str) -> Scenario {
    Scenario::from_toml("scenario.toml", &import(text).unwrap().scenario).unwrap()
}

#[test]
fn feet_become_metres_and_areas_become_volumes() {
    let Scenario { cell, link, duration, .. } = scenario(LOOP);
    let pond = cell.iter().find(|cell| cell.name.as_deref() == Some("Pond")).unwrap();
    assert_relative_eq!(
        pond.volumes.last().unwrap().0[1],
        (4.0 * 6000.0 + 4.0 * 11_000.0) * 0.028_316_85,
        max_relative = 1e-6
    );
    let weir = link.iter().find(|link| link.name.as_deref() == Some("spill")).unwrap();
    assert_eq!((duration.0, weir.crest, weir.width), (10_800.0, Some(99.3648), Some(1.8288)));
    assert_relative_eq!(weir.coefficient.unwrap(), 1.838, epsilon = 1e-3);
    let Some(Varying::Rows(rows)) = &cell[0].discharge else { panic!("N1 has no inflow") };
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), [0.0, 1200.0, 2400.0, 3600.0, 7200.0, 10_800.0]);
    assert_relative_eq!(rows[2][1], 22.0 * 0.028_316_85, max_relative = 1e-6);
}

#[test]
fn case_line_endings_and_offsets_as_levels_change_nothing() {
    let plain = scenario(TREE);
    assert_eq!(
        scenario(
            &TREE.replace("a1 A1 A2", "a1 a1 a2").replace("[CONDUITS]", "[Conduits] ;pipes").replace('\n', "\r\n")
        ),
        plain
    );
    let levels = TREE
        .replace("[OPTIONS]", "[OPTIONS]\nLINK_OFFSETS ELEVATION")
        .replace(" 0 0.2\n", " * 101.4\n")
        .replace(" 0 0.5\n", " * 101.1\n");
    assert_eq!(scenario(&levels), plain);
}

#[test]
fn whatever_is_left_out_is_listed_by_name() {
    let more = "[SUBCATCHMENTS]\nRoof gage A1 5 25 500 0.5 0\n[PUMPS]\nLift C1 C2 curve ON\n[CONTROLS]\nRULE R1\n[DWF]\nA2 FLOW 0.01 \"Daily\"\nA2 TSS 5";
    let imported = import(&(TREE.replace("b1 CIRCULAR", "b1 EGG").replace("FREE", "NORMAL") + more)).unwrap();
    let listed = imported.left_out.join("\n");
    for words in [
        r#"[SUBCATCHMENTS] is left out: "Roof""#,
        r#"[PUMPS] is left out: "Lift""#,
        "[CONTROLS]",
        r#""EGG" are left out: "b1""#,
        "pattern",
        "pollutants",
        "normal depth",
    ] {
        assert!(listed.contains(words) && imported.scenario.contains(words), "{listed}");
    }
    assert_eq!(imported.left_out.len(), 7);
}

#[test]
fn on_a_terrain_its_junctions_are_manholes_that_spill() {
    let imported =
        import_swmm("model.inp", include_bytes!("../fixtures/swmm/surcharged.inp"), Some("town.asc")).unwrap();
    let terrain = format!("ncols 26\nnrows 8\nxllcorner -30\nyllcorner -30\ncellsize 20\n{}", "13.5 ".repeat(26 * 8));
    let files = BTreeMap::from([("town.asc".to_owned(), terrain.into_bytes())]);
    let mut flood = Simulation::new(Scenario::from_toml("town.toml", &imported.scenario).unwrap(), &files, 1).unwrap();
    flood.advance(3600.0, |_| true).unwrap();
    assert!(
        flood.sample([0.0, 0.0]).unwrap()["max_depth"] > 0.01 && flood.summary(0.0).volume_m3.relative_error < 1e-5
    );
}

#[test]
fn a_faulty_model_is_refused_by_line_and_name() {
    for (from, to, words) in [
        ("a1 A1 A2", "a1 A1 A9", r#"line 29: "a1" leads to "A9", which is no node"#),
        ("a1 CIRCULAR 0.5", "a1 CIRCULAR 0", r#""a1" has no size"#),
        ("a1 CIRCULAR 0.5 0 0 0 1\n", "", "Add it to [XSECTIONS]"),
        ("A2 102.2", "A2 102,2", r#""102,2" in the row of "A2" is not a number"#),
        ("A2 102.2", "A1 102.2", "two nodes"),
        ("storm 0:40", "storm 0:10", "the time goes back"),
        ("A1 FLOW storm", "A1 FLOW strom", "no curve or series"),
        ("CMS", "CUMECS", "no unit of flow"),
        ("END_TIME 03:00:00", "", "ends no later"),
        ("[TITLE]", "", "not a SWMM model"),
    ] {
        let refusal = import(&TREE.replace(from, to)).err().expect(from).to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
}
