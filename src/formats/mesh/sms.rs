//! SMS's 2dm: a card on each line, such as `ND 1 x y z` or `E3T 1 a b c material`.
//!
//! We know of no well-kept crate for this format.

use super::Builder;
use crate::Result;
use crate::formats::error_on_line;
use crate::formats::lines::{Lines, number, shown, words};

/// Each kind of element, with its nodes and its corners. Where it has more nodes, every other one is a corner.
const ELEMENTS: [(&[u8], usize, usize); 5] =
    [(b"E3T", 3, 3), (b"E4Q", 4, 4), (b"E6T", 6, 3), (b"E8Q", 8, 4), (b"E9Q", 9, 4)];

pub fn read(builder: &mut Builder) -> Result<()> {
    let (file, mut material, mut has_materials, mut has_strings) = (&builder.file.clone(), None, false, false);
    let mut lines = Lines::new(file)?;
    while let Some((place, line)) = lines.next()? {
        let mut words = words(line);
        let card = words.next().unwrap_or_default().to_ascii_uppercase();
        let mut next = |what: &str, fits: fn(f64) -> bool| {
            let word = words.next();
            word.and_then(number).filter(|&value| fits(value)).ok_or_else(|| {
                let found = word.map_or("the line ends".into(), |word| format!("there is {}", shown(word)));
                error_on_line(&file.name, place, format!("{found} where {what} should be. Mend the line."))
            })
        };
        let is_whole = |value: f64| (0.0..1e15).contains(&value) && value.fract() == 0.0;
        if card == b"ND" {
            let id = next("the node's number", is_whole)? as u64;
            builder.node(id, [next("x", f64::is_finite)?, next("y", f64::is_finite)?, next("z", f64::is_finite)?])?;
        } else if let Some(&(_, nodes, corners)) = ELEMENTS.iter().find(|kind| kind.0 == card) {
            let id = next("the element's number", is_whole)? as u64;
            let all = (0..nodes).map(|_| Ok(next("a node's number", is_whole)? as u64)).collect::<Result<Vec<_>>>()?;
            builder.element(id, &all.into_iter().step_by(nodes / corners).take(corners).collect::<Vec<_>>())?;
            let own = next("", is_whole).ok();
            has_materials |= *material.get_or_insert(own) != own;
        } else if card.starts_with(b"E") && card.get(1).is_some_and(u8::is_ascii_digit) && !card.ends_with(b"L") {
            let problem = format!("{} is no kind of element that is known here. Mend the line.", shown(&card));
            return Err(error_on_line(&file.name, place, problem));
        }
        has_strings |= card == b"NS";
    }
    if has_materials || has_strings {
        let note =
            "Its materials and node strings are not read. Give the roughness and the boundaries in the scenario.";
        builder.notes.push(note.into());
    }
    Ok(())
}
