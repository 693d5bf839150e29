//! Whole floods, run through the library's public interface. One binary, because each costs a link.

mod boundaries;
mod cell_model;
mod checkpoints;
mod criteria;
mod culverts;
mod dike;
mod evacuation;
mod exact;
mod impact;
mod level_pool;
mod links;
mod malpasset;
mod meshes;
mod pollutants;
mod properties;
mod rain;
mod recorders;
mod same_bits;
mod sediment;
mod structures;
mod support;
mod timed;
mod triangles;
