//! Writes a mesh and values on its triangles as NetCDF, by the UGRID conventions 1.0, which QGIS opens as a mesh layer.

use super::MapVariable;
use super::netcdf::{self, Attribute, DOUBLE, INT, TIME, Variable, floats, texts};
use crate::geo::{Crs, Mesh};

/// The dimensions after the time, in the file's order.
const NODE: u32 = 1;
const FACE: u32 = 2;
const CORNER: u32 = 3;
/// The name under which QGIS looks for the coordinate system.
const SYSTEM: &str = "projected_coordinate_system";

/// Everything but the values that change, whose records are those of [`super::NetCdf`].
pub struct Ugrid<'a> {
    pub title: &'a str,
    pub mesh: &'a Mesh,
    pub crs: &'a Crs,
    pub fixed: &'a [(MapVariable, Vec<f32>)],
    pub changing: &'a [MapVariable],
}

impl Ugrid<'_> {
    /// All that comes before the `records`.
    pub fn head(&self, records: usize) -> Vec<u8> {
        let (elements, variables) = (&self.mesh.elements, self.variables());
        let dimensions = [("node", elements.nodes.len()), ("face", self.mesh.count()), ("corner", 3)];
        let mut head = netcdf::header(self.title, "CF-1.8 UGRID-1.0", &dimensions, &variables, records);
        head.extend([0; 4]);
        for axis in 0..2 {
            head.extend(elements.nodes.iter().flat_map(|node| (node[axis] / self.crs.unit).to_be_bytes()));
        }
        head.extend(elements.corners.iter().flatten().flat_map(|node| node.to_be_bytes()));
        head.extend(self.crs.exported_wkt().iter().flat_map(|_| [0; 4]));
        head.extend(elements.labels.iter().flat_map(|&label| (label as f64).to_be_bytes()));
        head.extend(self.fixed.iter().flat_map(|(_, values)| floats(values)));
        head
    }

    /// In the order of their values in the file.
    fn variables<'a>(&'a self) -> Vec<Variable<'a>> {
        let (nodes, faces, wkt) = (self.mesh.elements.nodes.len(), self.mesh.count(), self.crs.exported_wkt());
        let mut topology = texts([
            ("cf_role", "mesh_topology"),
            ("node_coordinates", "node_x node_y"),
            ("face_node_connectivity", "face_nodes"),
            ("face_dimension", "face"),
        ]);
        topology.push(("topology_dimension", Attribute::Integer(2)));
        let axis = |name, standard_name| {
            let attributes = texts([("standard_name", standard_name), ("units", &netcdf::length_unit(self.crs))]);
            Variable { name, dimensions: &[NODE], attributes, kind: DOUBLE, bytes: 8 * nodes }
        };
        let mut corners = texts([("cf_role", "face_node_connectivity")]);
        corners.push(("start_index", Attribute::Integer(0)));
        let mut variables = vec![
            Variable { name: "mesh", dimensions: &[], attributes: topology, kind: INT, bytes: 4 },
            axis("node_x", "projection_x_coordinate"),
            axis("node_y", "projection_y_coordinate"),
            Variable {
                name: "face_nodes",
                dimensions: &[FACE, CORNER],
                attributes: corners,
                kind: INT,
                bytes: 12 * faces,
            },
        ];
        variables.extend(wkt.iter().map(|wkt| {
            let mut system = Variable::system(SYSTEM, self.crs, wkt);
            system.attributes.extend(texts([("wkt", wkt)]));
            system
        }));
        let on_faces = |mut variable: Variable<'a>| {
            variable.attributes.extend(texts([("mesh", "mesh"), ("location", "face")]));
            variable
        };
        let attributes = texts([("long_name", "Number of the element")]);
        variables.push(on_faces(Variable {
            name: "element",
            dimensions: &[FACE],
            attributes,
            kind: DOUBLE,
            bytes: 8 * faces,
        }));
        let map = |about, dimensions| on_faces(Variable::map(about, dimensions, faces, wkt.as_ref().map(|_| SYSTEM)));
        variables.extend(self.fixed.iter().map(|(about, _)| map(about, &[FACE])));
        variables.push(Variable::time());
        variables.extend(self.changing.iter().map(|about| map(about, &[TIME, FACE])));
        variables
    }
}
