//! Turns `[terrain]` into the ground.

use super::Inputs;
use crate::formats::{self, CropSystem, Import, Imported, Input, Projection, Purpose, Vectors};
use crate::geo::{Bounds, Crs, Mesh};
use crate::scenario::{Files, Limits, Origin, Scenario, Terrain};
use crate::{Code, Result};

impl Terrain {
    /// Its files and what is to be done with them, outside any scenario.
    pub fn open<'a>(&self, files: &'a dyn Files) -> Result<(Vec<Input<'a>>, Import)> {
        let scenario = Scenario { terrain: self.clone(), origin: Origin::named("the settings"), ..Scenario::default() };
        let import = Inputs::new(&scenario, files).import()?;
        let opened = self.file.names().iter().map(|name| Ok([vec![files.open(name)?], files.beside(name)].concat()));
        Ok((opened.collect::<Result<Vec<_>>>()?.concat(), import))
    }
}

impl Inputs<'_> {
    pub fn terrain(&self, most_cells: usize) -> Result<Imported> {
        let import = Import { most_cells, purpose: Purpose::Run, ..self.import()? };
        let files = self.scenario.terrain.file.names().iter().map(|name| self.open("terrain.file", name));
        let imported = formats::import_terrain(files.collect::<Result<Vec<_>>>()?.concat(), &import, &mut |_| {});
        let imported = imported.map_err(|error| self.error_within("terrain", error))?;
        self.check_range(
            "terrain.file",
            &self.scenario.terrain.file.names().join(", "),
            imported.range,
            Limits::LEVEL,
        )?;
        imported
            .mesh
            .iter()
            .flat_map(|(mesh, _)| &mesh.warnings)
            .for_each(|warning| self.warn(Code::LeftOut, "terrain.file", warning));
        if imported.own_crs.needs_reprojecting() {
            let (grid, system) = (&imported.raster.grid, imported.raster.grid.crs.name().unwrap_or_default());
            self.warn(
                Code::Reprojected,
                "terrain.file",
                format!("it is reprojected to cells of {} m in {system}, and so are the results.", grid.cell_size),
            );
        }
        Ok(imported)
    }

    fn import(&self) -> Result<Import> {
        let given = &self.scenario.terrain;
        let crop_system = match given.crop_crs.as_deref() {
            None => CropSystem::Own,
            Some(_) if given.crop.is_none() => {
                return Err(self.error("terrain.crop_crs", "there is no `crop` for it. Add one."));
            }
            Some("grid") => CropSystem::Grid,
            Some(name) => CropSystem::Other(self.crs("terrain.crop_crs", name)?),
        };
        let crop = given.crop.map(Bounds::new);
        if crop.is_some_and(|crop| !(crop.width() > 0.0 && crop.height() > 0.0 && crop.width() + crop.height() < 1e9)) {
            return Err(self.error("terrain.crop", "this is no box. Give [west, south, east, north]."));
        }
        Ok(Import {
            crs: given.crs.as_ref().map(|name| self.crs("terrain.crs", name)).transpose()?,
            horizontal_unit: given.horizontal_unit,
            vertical_unit: given.vertical_unit,
            nodata: given.nodata,
            cell_size: self.optional("terrain.cell_size", given.cell_size, Limits::WIDTH)?,
            crop: crop.map(|crop| (crop, crop_system)),
            area: given.area.as_ref().map(|name| self.vectors("terrain.area", name)).transpose()?,
            fill_holes: self.number(
                "terrain.fill_holes",
                given.fill_holes.unwrap_or(0).into(),
                Limits(0.0, 1e6, "cells"),
            )? as usize,
            ..Import::default()
        })
    }

    /// A coordinate system that the user names, which must be one that we know.
    pub(super) fn crs(&self, key: &str, name: &str) -> Result<Crs> {
        Crs::parse(name).filter(Crs::is_known).ok_or_else(|| {
            let advice = r#"Give an EPSG code such as "EPSG:27700", or the text of a .prj file."#;
            self.error(
                key,
                format!("{} is not a coordinate system that is known here. {advice}", formats::quoted(name)),
            )
            .with_code(Code::UnknownCrs)
            .with_setting("crs")
        })
    }

    /// The mesh in a `file` of the table `key`, and its system: the one given, or its `.prj`'s, or the terrain's.
    pub fn mesh(&self, key: &str, file: &str, crs: &Option<String>) -> Result<(Mesh, Crs)> {
        let (file_key, crs) = (format!("{key}.file"), crs.as_ref().map(|name| self.crs(&format!("{key}.crs"), name)));
        let files = self.open(&file_key, file)?;
        let read = formats::read_mesh(&files[0]).map_err(|error| self.error_within(&file_key, error))?;
        read.warnings.iter().for_each(|warning| self.warn(Code::LeftOut, &file_key, warning));
        let beside = Some(Projection::beside(&files[0], &files)?.crs).filter(Crs::is_given);
        Ok((read.mesh, crs.transpose()?.or(beside).unwrap_or_else(|| self.own_crs.clone())))
    }

    pub(super) fn vectors(&self, key: &str, name: &str) -> Result<Vectors> {
        formats::read_vectors(self.open(key, name)?)
    }
}
