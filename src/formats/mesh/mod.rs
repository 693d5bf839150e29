//! Meshes from other programs. Each format's reader gives its nodes and elements to a `Builder`, which checks them
//! and makes triangles of them.

mod gmsh;
mod selafin;
mod sms;
mod surface;

pub(super) use surface::open;

use super::input::HEAD_BYTES;
use super::{Input, MeshFile};
use crate::Result;
use crate::geo::{Elements, MAX_TRIANGLES, Mesh, dot, offset};
use crate::small::full_engine;

const MAX_NODES: usize = 4 * MAX_TRIANGLES;

type Reader = fn(&mut Builder) -> Result<()>;

fn format_of(head: &[u8]) -> Option<(&'static str, Reader)> {
    let start = super::text::decode(&head[..head.len().min(256)]).trim_start().to_ascii_uppercase();
    match () {
        () if selafin::is_selafin(head) => Some(("Selafin mesh", selafin::read)),
        () if start.starts_with("$MESHFORMAT") || start.starts_with("$COMMENTS") => Some(("Gmsh mesh", gmsh::read)),
        () => start.starts_with("MESH2D").then_some(("SMS 2dm mesh", sms::read)),
    }
}

pub(super) fn is_mesh(head: &[u8]) -> bool {
    format_of(head).is_some()
}

/// Reads a Selafin, Gmsh or SMS 2dm file.
pub fn read_mesh(file: &Input) -> Result<MeshFile> {
    full_engine()?;
    let (format, read) = format_of(&file.head(HEAD_BYTES)?).ok_or_else(|| {
        file.error(
            "this is no mesh that can be read here. Give a Selafin file, a Gmsh file that begins with $MeshFormat, or an \
             SMS file that begins with MESH2D.",
        )
    })?;
    let mut builder =
        Builder { file: file.clone(), nodes: Vec::new(), elements: Vec::new(), triangles: 0, notes: Vec::new() };
    read(&mut builder)?;
    builder.finish(format)
}

struct Builder<'a> {
    file: Input<'a>,
    /// Each with its number. The height is NaN if the file has none.
    nodes: Vec<(u64, [f64; 3])>,
    /// Each with its number, and those of its corners. A triangle repeats its last.
    elements: Vec<(u64, [u64; 4])>,
    triangles: usize,
    notes: Vec<String>,
}

impl Builder<'_> {
    /// Refuses a count that a header gives, before any memory is taken for it.
    fn expect(&self, what: &str, count: u64, most: usize) -> Result<usize> {
        let problem =
            || format!("it has {count} {what}, and the limit is {most}. Coarsen the mesh, or cut out a part.");
        usize::try_from(count).ok().filter(|&count| count <= most).ok_or_else(|| self.file.error(problem()))
    }

    fn node(&mut self, number: u64, [x, y, z]: [f64; 3]) -> Result<()> {
        if !(x.abs() < 1e9 && y.abs() < 1e9) {
            return Err(self.file.error(format!("node {number} is at ({x}, {y}), which is no place. Mend it.")));
        }
        self.nodes.push((number, [x, y, z]));
        self.expect("or more nodes", self.nodes.len() as u64, MAX_NODES).map(drop)
    }

    /// An element has three or four corners.
    fn element(&mut self, number: u64, corners: &[u64]) -> Result<()> {
        self.elements.push((number, [corners[0], corners[1], corners[2], corners[corners.len() - 1]]));
        self.triangles += corners.len() - 2;
        if self.triangles > MAX_TRIANGLES {
            let advice = "Coarsen the mesh, or cut out a part.";
            return Err(self
                .file
                .error(format!("element {number} is beyond the limit of {MAX_TRIANGLES} triangles. {advice}")));
        }
        Ok(())
    }

    fn finish(mut self, format: &'static str) -> Result<MeshFile> {
        let file = self.file.clone();
        self.nodes.sort_by_key(|node| node.0);
        if let Some(pair) = self.nodes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(file.error(format!("two nodes have the number {}. Renumber the mesh.", pair[0].0)));
        }
        let (elements, quadrangles) = self.triangles()?;
        let count = elements.corners.len();
        let clockwise = (0..count).filter(|&triangle| elements.area(triangle) < 0.0).count();
        let mesh = Mesh::new(elements, |place| place % 4 == 0).map_err(|flaw| file.error(flaw))?;
        let unjoined = mesh.check().map_err(|flaw| file.error(flaw))?;
        let (used, notes) = (mesh.elements.nodes.len(), &mut self.notes);
        notes.insert(0, format!("It has {count} triangles and {used} nodes."));
        let mended = [
            (quadrangles, "Quadrangles that are cut in two"),
            (clockwise, "Clockwise triangles that are turned over"),
            (self.nodes.len() - used, "Nodes that are no triangle's corner, and are left out"),
        ];
        notes.extend(mended.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}.")));
        let warnings = Vec::from_iter(unjoined.first().map(|first| {
            format!(
                "{} sides, first of element {first}, lie against another element without sharing its nodes, so they are \
                 walls. If they should not be, merge their nodes.",
                unjoined.len()
            )
        }));
        Ok(MeshFile { mesh, format, notes: self.notes, warnings })
    }

    /// Also counts the quadrangles.
    fn triangles(&self) -> Result<(Elements, usize)> {
        if self.elements.is_empty() {
            return Err(self.file.error("it has no triangles or quadrangles. Mesh its surfaces, and save those too."));
        }
        let has_heights = self.nodes.iter().any(|node| !node.1[2].is_nan());
        let mut made = Elements {
            nodes: self.nodes.iter().map(|&(_, [x, y, _])| [x, y]).collect(),
            heights: self.nodes.iter().filter(|_| has_heights).map(|node| node.1[2] as f32).collect(),
            ..Elements::default()
        };
        for &(number, corners) in &self.elements {
            let mut found = [0; 4];
            for (index, corner) in found.iter_mut().zip(corners) {
                let refuse = |problem| self.file.error(format!("element {number} uses node {corner}, which {problem}"));
                let place = self.nodes.binary_search_by_key(&corner, |node| node.0);
                let place = place.map_err(|_| refuse("does not exist. Export the whole mesh again."))?;
                if made.heights.get(place).is_some_and(|height| !(-50_000.0..50_000.0).contains(height)) {
                    return Err(refuse("has no real height. Give it one."));
                }
                *index = place as u32;
            }
            let [a, b, c, d] = found;
            // A quadrangle is cut along its shorter diagonal, unless it is concave and that diagonal lies outside it.
            let at = |corner: usize| made.nodes[found[corner % 4] as usize];
            let spread = |corner: usize| {
                let (along, across) = (offset(at(corner), at(corner + 2)), offset(at(corner + 1), at(corner + 3)));
                let side = |other: usize| dot([-along[1], along[0]], offset(at(corner), at(other)));
                (side(corner + 1) * side(corner + 3) < 0.0, dot(across, across))
            };
            let halves = if spread(0) >= spread(1) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] };
            if c == d {
                made.corners.push([a, b, c])
            } else {
                made.corners.extend(halves)
            }
            made.labels.resize(made.corners.len(), number);
        }
        let quadrangles = made.corners.len() - self.elements.len();
        Ok((made, quadrangles))
    }
}
