//! Finds the finest terrain tiles that a service has for a box.

use super::services::{Pending, Replies, Reply, Services, ask};
use super::tiles::Tile;
use crate::formats::{RasterSource, terrarium};
use crate::geo::{Affine, Bounds};
use crate::{Code, Error, Result, Warning};

/// Coarse zooms have rounded heights. So the finest zoom that needs no more tiles than this is fetched, and averaged.
const MOST_TILES: u64 = 36;
/// A missing tile is cut from one up to this many zooms coarser.
const MOST_COARSER: u32 = 6;

pub struct Heights<'a> {
    pub sources: Vec<RasterSource<'a>>,
    /// The size on the ground (m) of a pixel of the coarsest tile that is used.
    pub pixel: f64,
    pub credit: String,
    pub warnings: Vec<Warning>,
}

/// A tile that the service has, and its picture.
type FetchedTile<'a> = (Tile, &'a [u8]);

struct Service<'a> {
    template: &'a str,
    finest_zoom: u32,
    credit: &'a str,
}

pub fn fetch<'a>(services: &Services, degrees: Bounds, replies: &'a Replies) -> Result<Heights<'a>, Pending> {
    let first = Service { template: &services.terrain, finest_zoom: 18, credit: "Terrain © Mapterhorn" };
    let credit = "Terrain Tiles by Mapzen, from the USGS, NOAA and others (github.com/tilezen/joerd)";
    let second = Service { template: &services.fallback_terrain, finest_zoom: 15, credit };
    let why = match first.fetch(degrees, replies) {
        Err(Pending::Error(why)) => why,
        outcome => return outcome,
    };
    match second.fetch(degrees, replies) {
        Ok(mut heights) => {
            let warning =
                format!("The terrain is from the fallback service, and may be coarser. The first gave none: {why}");
            heights.warnings.push(Warning::note(warning).with_code(Code::ServiceFailed));
            Ok(heights)
        }
        Err(Pending::Error(error)) => {
            let advice = "Check the connection and try again, or open a terrain file.";
            Err(Error::at("the terrain of this place", format!("neither service gave it. {why} {error} {advice}"))
                .with_code(Code::ServiceFailed)
                .into())
        }
        wants => wants,
    }
}

impl Service<'_> {
    fn fetch<'a>(&self, degrees: Bounds, replies: &'a Replies) -> Result<Heights<'a>, Pending> {
        if !["{z}", "{x}", "{y}"].iter().all(|key| self.template.contains(key)) {
            return Err(Error::at(self.template, "this address needs {z}, {x} and {y}.").into());
        }
        let covering = |zoom| Tile::covering(degrees, zoom, MOST_TILES);
        let finest = (0..=self.finest_zoom).rev().find(|&zoom| covering(zoom).is_some()).unwrap_or(0);
        // One tile is fetched first to find the service's finest zoom here, which avoids dozens of failing requests.
        let middle = self.nearest(&[Tile::at(degrees.centre(), finest)], replies, [0.0, 0.1])?;
        let (found, _) = middle[0].ok_or_else(|| Error::at(self.template, "it has no tiles here."))?;
        let tiles = covering(found.zoom).unwrap_or_default();
        let ancestors = self.nearest(&tiles, replies, [0.1, 0.75])?;

        let (mut sources, mut pixel, mut coarser) = (Vec::new(), 0f64, 0);
        for (tile, (ancestor, bytes)) in
            tiles.iter().zip(&ancestors).filter_map(|(tile, ancestor)| Some((tile, (*ancestor)?)))
        {
            let placement = |tile: Tile| Affine::north_up(tile.north_west(), [tile.side(); 2]);
            let source =
                terrarium::open(&ancestor.address(self.template), bytes, placement(ancestor), placement(*tile))?;
            pixel = pixel.max(ancestor.side() / source.width as f64 * libm::cos(degrees.centre()[1].to_radians()));
            coarser += usize::from(ancestor != *tile);
            sources.push(source);
        }
        let (all, missing) = (tiles.len(), tiles.len() - sources.len());
        let warnings = [
            (coarser > 0).then(|| Warning::note(format!("{coarser} of the {all} terrain tiles exist only in less detail, so the ground may step at their edges."))),
            (missing > 0).then(|| Warning::note(format!("{missing} of the {all} terrain tiles are missing, and water cannot enter them.")).with_code(Code::NoData)),
        ];
        Ok(Heights { sources, pixel, credit: self.credit.into(), warnings: warnings.into_iter().flatten().collect() })
    }

    /// For each tile, itself or the nearest coarser one that the service has.
    fn nearest<'a>(
        &self,
        tiles: &[Tile],
        replies: &'a Replies,
        [from, to]: [f64; 2],
    ) -> Result<Vec<Option<FetchedTile<'a>>>, Pending> {
        let (mut found, mut open) = (vec![None; tiles.len()], Vec::from_iter(tiles.iter().copied().enumerate()));
        for round in 0..=MOST_COARSER {
            let addresses: Vec<_> = open.iter().map(|(_, tile)| tile.address(self.template)).collect();
            let answers = ask(replies, &addresses, [if round == 0 { from } else { to }, to])?;
            for (((index, tile), address), reply) in std::mem::take(&mut open).into_iter().zip(&addresses).zip(answers)
            {
                match reply {
                    Reply::Bytes(bytes) => found[index] = Some((tile, &bytes[..])),
                    Reply::Missing => open.extend((tile.zoom > 0).then(|| (index, tile.parent()))),
                    Reply::Failed(why) => return Err(Error::at(address, format!("{why}.")).into()),
                }
            }
        }
        Ok(found)
    }
}
