//! A mesh as a terrain: its heights at the centres of square cells, linear within each triangle.

use std::rc::Rc;

use super::read_mesh;
use crate::formats::raster_source::{Pixels, RasterSource, RowSink, Window};
use crate::formats::{Input, MeshFile, round_sizes};
use crate::geo::{Affine, Crs};
use crate::small::full_engine;
use crate::{Diagnostic, Result};

/// By default, cells are half the size of the finest tenth of the triangles, within these limits on their count.
const USUAL_CELLS: [f64; 2] = [4e4, 1e6];

struct Surface {
    read: Rc<MeshFile>,
    placement: Affine,
}

/// `cell_size` (m) is that of the result, if it has been chosen.
pub fn open<'a>(file: &Input, crs: &Crs, cell_size: Option<f64>) -> Result<RasterSource<'a>> {
    full_engine()?;
    let read = Rc::new(read_mesh(file)?);
    let (mesh, notes) = (&read.mesh, read.notes.iter().chain(&read.warnings).map(Diagnostic::note).collect());
    let Some(bounds) = mesh.bounds().filter(|_| !mesh.elements.heights.is_empty()) else {
        return Err(file
            .error("it has no heights: no variable is called BOTTOM or FOND. Name it under [mesh], with a terrain."));
    };
    let mut sizes: Vec<_> = (0..mesh.count()).map(|triangle| mesh.size(triangle)).collect();
    sizes.sort_by(f64::total_cmp);
    let unit = crs.metres_in_unit();
    let (area, extent) = (bounds.width() * bounds.height(), bounds.width().max(bounds.height()));
    let [coarsest, finest] = USUAL_CELLS.map(|cells| (area / cells).sqrt());
    let usual = (0.5 * sizes[sizes.len() / 10]).clamp(finest, coarsest).max(extent * 1e-5) * unit;
    let side = cell_size.or(round_sizes().find(|&size| size >= usual)).unwrap_or(usual) / unit;
    let size = [bounds.width(), bounds.height()].map(|length| (length / side).round().max(1.0));
    let placement = Affine::north_up([bounds.west, bounds.north], [side; 2]);
    let source =
        RasterSource::new(&file.name, read.format, size, placement, Surface { read: read.clone(), placement })?;
    Ok(RasterSource { notes, mesh: Some(read), ..source })
}

impl Pixels for Surface {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        window.sample(self.placement, sink, |point| self.read.mesh.height_at(point).unwrap_or(f32::NAN))
    }
}
