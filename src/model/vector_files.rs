//! Replaces each entry that names a vector file with an entry for each of its shapes.

use super::Inputs;
use crate::error::nearest;
use crate::formats::vectors::{Part, Placed};
use crate::formats::{Vectors, quoted};
use crate::geo::{Point, Raster};
use crate::scenario::{Breakline, Building, Gauge, LandArea, Levee, Origin, Road, Scenario, StorageCell, check_lists};
use crate::small::full_engine;
use crate::{Code, Result};

/// A long line is cut into lines of this many points, below what one may have.
const LINE_POINTS: usize = 5000;

/// An entry's file, that file's system, and the fields that it names, by their keys.
type Source<'a> = (&'a Option<String>, &'a Option<String>, Vec<(&'static str, &'a Option<String>)>);

/// An entry of a list that may take its shapes from a file.
trait Entry: Clone {
    const SHAPE: &str;
    fn source(&self) -> Source<'_>;
    fn has_shape(&self) -> bool;
    /// The entries for a part, of which there are none if it is of another kind or covers no ground.
    fn for_part(&self, row: &Row, terrain: &Raster) -> Result<Vec<Self>>;
}

/// A part, with its feature's fields.
struct Row<'a> {
    layer: &'a Vectors,
    placed: &'a Placed<'a>,
}

impl Row<'_> {
    fn text(&self, field: &Option<String>) -> Option<String> {
        self.placed.feature.text(field.as_ref()?)
    }

    fn name(&self, field: &Option<String>, own: &Option<String>) -> Option<String> {
        self.text(&field.clone().or(Some("name".into())))
            .or_else(|| Some(format!("{} {}", own.as_ref()?, self.placed.number)))
    }

    fn metres(&self, field: &Option<String>) -> Result<Option<f64>> {
        // OpenStreetMap writes "12 m".
        self.number(field, "a number of metres", |text| text.trim_end_matches('m').trim_end().replace(',', "."))
    }

    /// A comma might mark thousands or decimals, so it is refused.
    fn money(&self, field: &Option<String>) -> Result<Option<f64>> {
        self.number(field, "a plain number", str::to_owned)
    }

    fn number(&self, field: &Option<String>, kind: &str, tidy: fn(&str) -> String) -> Result<Option<f64>> {
        let parse = |text: String| {
            tidy(text.trim()).parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
                let (place, field) = (format!("{}, feature {}", self.layer.name, self.placed.number), field.as_deref());
                crate::Error::at(
                    place,
                    format!("{} in `{}` is not {kind}. Mend it.", quoted(&text), field.unwrap_or_default()),
                )
            })
        };
        self.text(field).map(parse).transpose()
    }

    /// Its lines, in pieces that are not too long.
    fn lines(&self) -> impl Iterator<Item = &[Point]> {
        self.placed.part.lines().flat_map(|line| {
            (0..line.len() - 1).step_by(LINE_POINTS).map(|start| &line[start..line.len().min(start + LINE_POINTS + 1)])
        })
    }

    fn polygon(&self, terrain: &Raster) -> Option<Vec<Point>> {
        let covers_ground = |polygon: &Vec<Point>| {
            terrain.grid.cells_inside(polygon).iter().any(|&cell| !terrain.values[cell].is_nan())
        };
        self.placed.part.polygon().filter(covers_ground)
    }
}

impl Entry for Building {
    const SHAPE: &str = "polygon";

    fn source(&self) -> Source<'_> {
        let fields = vec![
            ("name_field", &self.name_field),
            ("height_field", &self.height_field),
            ("value_field", &self.value_field),
        ];
        (&self.file, &self.crs, fields)
    }

    fn has_shape(&self) -> bool {
        !self.polygon.is_empty()
    }

    fn for_part(&self, row: &Row, terrain: &Raster) -> Result<Vec<Self>> {
        let (name, height) = (row.name(&self.name_field, &self.name), row.metres(&self.height_field)?.or(self.height));
        let value = row.money(&self.value_field)?.or(self.value);
        Ok(Vec::from_iter(row.polygon(terrain).map(|polygon| Self {
            value,
            curve: self.curve.clone().filter(|_| value.is_some()),
            name,
            polygon,
            height,
            manning: self.manning,
            time: self.time,
            until: self.until,
            ..Self::default()
        })))
    }
}

impl Entry for LandArea {
    const SHAPE: &str = "polygon";

    fn source(&self) -> Source<'_> {
        (&self.file, &self.crs, vec![("class_field", &self.class_field)])
    }

    fn has_shape(&self) -> bool {
        !self.polygon.is_empty()
    }

    fn for_part(&self, row: &Row, terrain: &Raster) -> Result<Vec<Self>> {
        let (name, class) = (row.name(&None, &self.name), row.text(&self.class_field).or(self.class.clone()));
        Ok(Vec::from_iter(row.polygon(terrain).map(|polygon| Self { name, polygon, class, ..Self::default() })))
    }
}

impl Entry for StorageCell {
    const SHAPE: &str = "polygon";

    fn source(&self) -> Source<'_> {
        (&self.file, &self.crs, vec![("name_field", &self.name_field)])
    }

    fn has_shape(&self) -> bool {
        !self.polygon.is_empty() || self.at.is_some()
    }

    fn for_part(&self, row: &Row, terrain: &Raster) -> Result<Vec<Self>> {
        let cell = Self {
            name: row.name(&self.name_field, &self.name),
            file: None,
            crs: None,
            name_field: None,
            ..self.clone()
        };
        Ok(Vec::from_iter(row.polygon(terrain).map(|polygon| Self { polygon, ..cell })))
    }
}

impl Entry for Levee {
    const SHAPE: &str = "line";

    fn source(&self) -> Source<'_> {
        let fields = vec![
            ("name_field", &self.name_field),
            ("crest_field", &self.crest_field),
            ("height_field", &self.height_field),
        ];
        (&self.file, &self.crs, fields)
    }

    fn has_shape(&self) -> bool {
        !self.line.is_empty()
    }

    fn for_part(&self, row: &Row, Raster { grid, values }: &Raster) -> Result<Vec<Self>> {
        // A field overrides the entry's own figure, whichever kind that is.
        let (crest, height) = match (row.metres(&self.crest_field)?, row.metres(&self.height_field)?) {
            (None, None) => (self.crest, self.height),
            (crest, height) => (crest, height.filter(|_| crest.is_none())),
        };
        let Self { thickness, weir_coefficient, erodible, time, until, .. } = *self;
        let levee = Self {
            name: row.name(&self.name_field, &self.name),
            crest,
            height,
            thickness,
            weir_coefficient,
            erodible,
            time,
            until,
            ..Self::default()
        };
        let is_on_ground = |line: &&[Point]| {
            grid.crossings(line)
                .iter()
                .any(|at| grid.beside(at.face).iter().all(|cell| cell.is_some_and(|cell| !values[cell].is_nan())))
        };
        Ok(row.lines().filter(is_on_ground).map(|line| Self { line: line.to_vec(), ..levee.clone() }).collect())
    }
}

/// For the entries that are no more than a named line.
macro_rules! plain_lines {
    ($($table:ty),+) => { $(impl Entry for $table {
        const SHAPE: &str = "line";

        fn source(&self) -> Source<'_> {
            (&self.file, &self.crs, Vec::new())
        }

        fn has_shape(&self) -> bool {
            !self.line.is_empty()
        }

        fn for_part(&self, row: &Row, _: &Raster) -> Result<Vec<Self>> {
            let name = row.name(&None, &self.name);
            Ok(row.lines().map(|line| Self { name: name.clone(), line: line.to_vec(), ..Self::default() }).collect())
        }
    })+ };
}
plain_lines!(Breakline, Road);

impl Entry for Gauge {
    const SHAPE: &str = "at";

    fn source(&self) -> Source<'_> {
        (&self.file, &self.crs, vec![("name_field", &self.name_field)])
    }

    fn has_shape(&self) -> bool {
        self.at.is_some()
    }

    fn for_part(&self, row: &Row, terrain: &Raster) -> Result<Vec<Self>> {
        let Part::Point(at) = row.placed.part else { return Ok(Vec::new()) };
        let is_on_ground = terrain.grid.cell_at(at).is_some_and(|cell| !terrain.values[cell].is_nan());
        let name = row.name(&self.name_field, &self.name);
        Ok(Vec::from_iter(is_on_ground.then(|| Self { name, at: Some(at), ..Self::default() })))
    }
}

impl Inputs<'_> {
    /// The scenario, whose points are already the grid's, with the shapes of its vector files written out.
    pub fn with_shapes(&self, terrain: &Raster) -> Result<Scenario> {
        let mut scenario = self.scenario.clone();
        let origin = &mut scenario.origin;
        if let Some(land_use) = &mut scenario.land_use {
            self.expand("land_use.area", &mut land_use.area, terrain, origin)?;
        }
        if let Some(evacuation) = &mut scenario.evacuation {
            self.expand("evacuation.road", &mut evacuation.road, terrain, origin)?;
        }
        if let Some(mesh) = &mut scenario.mesh {
            self.expand("mesh.breakline", &mut mesh.breakline, terrain, origin)?;
        }
        self.expand("building", &mut scenario.building, terrain, origin)?;
        self.expand("levee", &mut scenario.levee, terrain, origin)?;
        self.expand("dam", &mut scenario.dam, terrain, origin)?;
        self.expand("cell", &mut scenario.cell, terrain, origin)?;
        self.expand("gauge", &mut scenario.gauge, terrain, origin)?;
        check_lists(&scenario).map(|()| scenario)
    }

    fn expand<E: Entry>(
        &self,
        list: &'static str,
        entries: &mut Vec<E>,
        terrain: &Raster,
        origin: &mut Origin,
    ) -> Result<()> {
        let mut sources = Vec::new();
        for (index, entry) in std::mem::take(entries).into_iter().enumerate() {
            let (key, (file, crs, fields)) = (format!("{list}[{index}]"), entry.source());
            if file.is_none() && !entry.has_shape() {
                return Err(self.error(&key, format!("the key `{}` is missing. Add it, or a `file`.", E::SHAPE)));
            }
            self.at_most_one(&key, &[(E::SHAPE, entry.has_shape()), ("file", file.is_some())])?;
            let Some(name) = file else {
                if let Some((setting, _)) = fields.iter().chain([&("crs", crs)]).find(|(_, field)| field.is_some()) {
                    return Err(
                        self.error(&format!("{key}.{setting}"), "this is for a `file`. Name one, or remove this.")
                    );
                }
                sources.push((index, None));
                entries.push(entry);
                continue;
            };
            full_engine()?;
            let layer = self.layer(&key, name, crs, &fields)?;
            let mut used = std::collections::BTreeSet::new();
            for placed in &layer.on(&terrain.grid, &self.own_crs)? {
                let made = entry.for_part(&Row { layer: &layer, placed }, terrain)?;
                used.extend((!made.is_empty()).then_some(placed.number));
                sources.extend(made.iter().map(|_| (index, Some(format!("feature {} of {name}", placed.number)))));
                entries.extend(made);
            }
            let (kind, size) = (if E::SHAPE == "at" { "point" } else { E::SHAPE }, terrain.grid.cell_size);
            let why = format!("off the terrain, not {kind}s, or too small for cells of {size} m");
            match (used.len(), layer.features.len()) {
                (0, _) => {
                    return Err(self.error(
                        &key,
                        format!("all the features of {name} are {why}. Check the file, or use smaller cells."),
                    ));
                }
                (used, all) if used < all => self.warn(
                    Code::LeftOut,
                    &key,
                    format!("{} of the {all} features of {name} are left out: they are {why}.", all - used),
                ),
                _ => {}
            }
        }
        origin.renumber(list, sources);
        Ok(())
    }

    fn layer(
        &self,
        key: &str,
        name: &str,
        crs: &Option<String>,
        fields: &[(&str, &Option<String>)],
    ) -> Result<Vectors> {
        let mut layer = self.vectors(&format!("{key}.file"), name)?;
        if let Some(crs) = crs {
            layer.crs = self.crs(&format!("{key}.crs"), crs)?;
        }
        let present = layer.fields();
        for (setting, field) in fields.iter().filter_map(|(setting, field)| Some((setting, field.as_ref()?))) {
            if !present.iter().any(|known| known.eq_ignore_ascii_case(field)) {
                let problem = format!("{name} has no field {}. {}", quoted(field), nearest(field, &present));
                return Err(self.error(&format!("{key}.{setting}"), problem));
            }
        }
        if layer.crs.lacks_datum_shift() != self.own_crs.lacks_datum_shift() && self.own_crs.is_known() {
            let problem = format!(
                "no shift is known between the datums of {name} and the terrain, so it may be off by hundreds of metres."
            );
            self.warn(Code::UnknownCrs, key, problem);
        }
        Ok(layer)
    }
}
