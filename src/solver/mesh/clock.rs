//! Local time steps (Sanders 2008): which blocks are stepping, and for how long each.
//!
//! The whole step is cut into ticks. A block's own step is a power of two of them, and begins at a multiple of itself.
//! It is chosen afresh each time, so a block slows as a wave nears.

use super::passes::BlockState;
use super::shape::Shape;
use super::{LEVELS, TICKS};
use crate::solver::BLOCK;

/// Two blocks that touch.
#[derive(Clone, Copy)]
struct Contact {
    other: u32,
    /// A bit for each cell of this block that touches the other, and the reverse.
    own_cells: u16,
    other_cells: u16,
}

/// A set of blocks, which lists them in order.
#[derive(Clone)]
struct BlockSet(Vec<u64>);

impl BlockSet {
    fn new(blocks: usize) -> Self {
        Self(vec![0; blocks.div_ceil(64)])
    }

    fn insert(&mut self, block: u32) {
        self.0[block as usize / 64] |= 1 << (block % 64);
    }

    /// Empties it into a list.
    fn drain(&mut self, list: &mut Vec<u32>) {
        list.clear();
        for (index, word) in self.0.iter_mut().enumerate() {
            while *word != 0 {
                list.push(64 * index as u32 + word.trailing_zeros());
                *word &= *word - 1;
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
struct BlockClock {
    /// Its wet cells when its own step began, and when the one before did.
    wet: u16,
    was_wet: u16,
    is_active: bool,
    is_visited: bool,
    /// Steps a second, at a Courant number of one: for the water that is coming to it from outside the mesh, for that and
    /// its own, and for its neighbours' too.
    fed_rate: f32,
    own_rate: f32,
    step_rate: f32,
}

pub struct Clock {
    links: Vec<Contact>,
    first_links: Vec<u32>,
    states: Vec<BlockClock>,
    /// The blocks whose steps are of each length.
    stepping: Vec<Vec<u32>>,
    set: BlockSet,
    /// In ticks.
    pub now: u32,
    /// The blocks whose steps begin or end now; and those whose fluxes then change.
    pub due: Vec<u32>,
    pub touched: Vec<u32>,
    /// Those that `wake` has just added to the due ones.
    pub woken: Vec<u32>,
    /// All that have stepped since the whole step began.
    pub visited: Vec<u32>,
}

impl Clock {
    pub fn new(shapes: &[Shape]) -> Self {
        let (mut links, mut first_links) = (Vec::<Contact>::new(), vec![0]);
        for (block, shape) in shapes.iter().enumerate() {
            let first = links.len();
            for (lane, &beyond) in shape.edges.iter().flat_map(|edge| edge.beyond.iter().enumerate()) {
                let (other, cell) = (beyond / BLOCK as u32, beyond % BLOCK as u32);
                if beyond != 0 && other as usize != block {
                    let known = links[first..].iter().position(|link| link.other == other);
                    let index = known.map_or(links.len(), |index| first + index);
                    links.resize(links.len().max(index + 1), Contact { other, own_cells: 0, other_cells: 0 });
                    links[index].own_cells |= 1 << lane;
                    links[index].other_cells |= 1 << cell;
                }
            }
            first_links.push(links.len() as u32);
        }
        let (states, stepping) = (vec![BlockClock::default(); shapes.len()], vec![Vec::new(); LEVELS + 1]);
        let [due, touched, woken, visited] = Default::default();
        Self {
            links,
            first_links,
            states,
            stepping,
            set: BlockSet::new(shapes.len()),
            now: 0,
            due,
            touched,
            woken,
            visited,
        }
    }

    /// The blocks that touch this one.
    pub fn beside(&self, block: usize) -> impl Iterator<Item = usize> {
        self.links(block as u32).iter().map(|link| link.other as usize)
    }

    fn links(&self, block: u32) -> &[Contact] {
        &self.links[self.first_links[block as usize] as usize..self.first_links[block as usize + 1] as usize]
    }

    /// Clears the state of the last whole step.
    pub fn reset(&mut self) {
        self.visited.drain(..).for_each(|block| self.states[block as usize] = BlockClock::default());
        self.stepping.iter_mut().for_each(Vec::clear);
        (self.now, self.due) = (0, Vec::new());
    }

    /// Keeps a block stepping through the whole step, at no less than this `step_rate` (1/s).
    pub fn feed(&mut self, block: u32, step_rate: f32) {
        let state = &mut self.states[block as usize];
        state.fed_rate = state.fed_rate.max(step_rate).max(f32::MIN_POSITIVE);
    }

    fn activate(&mut self, block: u32) {
        let state = &mut self.states[block as usize];
        state.is_active = true;
        self.visited.extend((!std::mem::replace(&mut state.is_visited, true)).then_some(block));
        self.set.insert(block);
    }

    /// Takes in the due blocks' reports. A block goes on if it has water, has just had some, or is beside some: these are
    /// Falconer & Xia's wet and active dry cells. The rest are inactive, and cost nothing.
    pub fn wake(&mut self, blocks: &[BlockState]) {
        let due = std::mem::take(&mut self.due);
        for &block in &due {
            let (state, report) = (&mut self.states[block as usize], &blocks[block as usize].report);
            (state.was_wet, state.wet, state.own_rate) =
                (state.wet, report.wet as u16, report.step_rate.max(state.fed_rate));
            state.is_active = true;
        }
        self.woken.clear();
        for &block in &due {
            let (state, links) = (self.states[block as usize], block as usize..block as usize + 1);
            let mut is_needed = state.wet | state.was_wet != 0 || state.fed_rate > 0.0;
            for index in self.first_links[links.start]..self.first_links[links.end] {
                let Contact { other, own_cells, other_cells } = self.links[index as usize];
                is_needed |= self.states[other as usize].wet & other_cells != 0;
                if state.wet & own_cells != 0 && !self.states[other as usize].is_active {
                    self.woken.push(other);
                    self.activate(other);
                }
            }
            if is_needed {
                self.activate(block)
            } else {
                self.states[block as usize] = BlockClock { is_visited: state.is_visited, ..BlockClock::default() }
            }
        }
        self.woken.sort_unstable();
        self.due = due;
        self.set.drain(&mut self.due);
    }

    /// Gives each due block a step rate no less than half its neighbours', so that no wave reaches it in the middle of a
    /// long step. A dry block steps as often as the water beside it.
    fn grade(&mut self) {
        self.due.iter().for_each(|&block| self.states[block as usize].step_rate = self.states[block as usize].own_rate);
        for &block in self.due.iter().chain(self.due.iter().rev()) {
            let BlockClock { wet, mut step_rate, .. } = self.states[block as usize];
            for other in self.links(block).iter().map(|link| &self.states[link.other as usize]) {
                step_rate = step_rate.max(0.5 * other.step_rate).max(if wet == 0 { other.own_rate } else { 0.0 });
            }
            self.states[block as usize].step_rate = step_rate;
        }
    }

    /// Begins the due blocks' steps. `most` is the step rate (1/s) at which a block may take just one tick; with none, all take
    /// the whole step at once. Returns the greatest of step rate times ticks.
    pub fn begin(&mut self, most: Option<f32>, blocks: &mut [BlockState]) -> f32 {
        self.grade();
        let (mut greatest, due) = (0f32, std::mem::take(&mut self.due));
        for &block in &due {
            let (state, report) = (self.states[block as usize], &mut blocks[block as usize].report);
            let ticks = most.map_or(TICKS, |most| (most / state.step_rate) as u32);
            let level = ticks.clamp(1, TICKS).ilog2().min(self.now.trailing_zeros());
            (report.start, report.length, report.summed) = (self.now, 1 << level, self.now);
            greatest = greatest.max(report.step_rate * report.length as f32);
            self.stepping[level as usize].push(block);
            self.set.insert(block);
            for index in self.first_links[block as usize]..self.first_links[block as usize + 1] {
                let Contact { other, own_cells, other_cells } = self.links[index as usize];
                let beyond = &self.states[other as usize];
                if beyond.is_active && (state.wet | state.was_wet) & own_cells | beyond.wet & other_cells != 0 {
                    self.set.insert(other);
                }
            }
        }
        self.due = due;
        self.set.drain(&mut self.touched);
        greatest
    }

    /// Goes on to when the next steps end, and makes those blocks due.
    pub fn advance(&mut self) {
        let shortest = self.stepping.iter().position(|blocks| !blocks.is_empty()).unwrap_or(LEVELS);
        self.now = ((self.now >> shortest) + 1) << shortest;
        for blocks in &mut self.stepping[..=self.now.trailing_zeros() as usize] {
            blocks.drain(..).for_each(|block| self.set.insert(block));
        }
        self.set.drain(&mut self.due);
    }
}

/// The length (s) for a whole step that makes least work for blocks that need so many `step_rates` (steps a second).
///
/// It is three to six times the mean step, so that few blocks are held back by its end, and at most 256 times the shortest.
pub fn whole_step(step_rates: &[f32]) -> f64 {
    let fastest = f64::from(step_rates.iter().copied().fold(0.0, f32::max));
    let mean = step_rates.iter().map(|&step_rate| f64::from(step_rate)).sum::<f64>() / step_rates.len() as f64;
    let work = |length: f64| {
        let steps = step_rates
            .iter()
            .map(|&step_rate| ((f64::from(step_rate) * length / MARGIN).ceil() as u32).next_power_of_two());
        steps.map(f64::from).sum::<f64>() / length
    };
    let choices = [1.0, 1.19, 1.41, 1.68].map(|factor| {
        let doublings = ((6.0 * fastest / (mean * factor)) as u32).clamp(1, 256).ilog2();
        0.999 * MARGIN * factor * f64::from(1 << doublings) / fastest
    });
    let cheapest = choices.map(|length| (work(length), length)).into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    cheapest.map_or(f64::INFINITY, |(_, length)| length)
}

/// Lets the water speed up a little within a whole step, before its block must halve its own.
const MARGIN: f64 = 0.98;
