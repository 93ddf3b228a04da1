//! A formula as tracks: words whose every bit is an input or the same multiplexer over three wires.
//!
//! A track may read its own lower bits. That one device gives carries, the running result of a
//! comparison and repetition, at a size that does not depend on the width.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::wire::{TrackId, Wire};
use crate::ir::Symbol;

/// Stands for a track in its own definition, so that equal definitions can share one track.
const ITSELF: TrackId = TrackId(usize::MAX);

/// A wire with more pieces gets a track of its own, so that using it again is cheap.
const MOST_PIECES: usize = 16;

pub(super) enum Gate {
    Input(Symbol),
    /// Bit by bit, the second wire where the first is set and the third elsewhere.
    Mux([Wire; 3]),
}

pub(super) struct Track {
    pub(super) width: u64,
    pub(super) gate: Gate,
    /// The formula holds if all bits of all required tracks are set.
    pub(super) is_required: bool,
}

impl Track {
    pub(super) fn operands(&self) -> &[Wire] {
        match &self.gate {
            Gate::Input(_) => &[],
            Gate::Mux(operands) => operands,
        }
    }
}

/// A bit depends only on earlier tracks and on lower bits of its own.
#[derive(Default)]
pub(super) struct Network {
    tracks: Vec<Track>,
    known: FxHashMap<[Wire; 3], TrackId>,
}

impl Index<TrackId> for Network {
    type Output = Track;

    fn index(&self, id: TrackId) -> &Track {
        &self.tracks[id.0]
    }
}

impl Network {
    pub(super) fn tracks(&self) -> impl ExactSizeIterator<Item = (TrackId, &Track)> {
        self.tracks.iter().enumerate().map(|(index, track)| (TrackId(index), track))
    }

    pub(super) fn input(&mut self, symbol: Symbol, width: u64) -> Wire {
        self.tracks.push(Track { width, gate: Gate::Input(symbol), is_required: false });
        Wire::of(TrackId(self.tracks.len() - 1), width)
    }

    pub(super) fn require(&mut self, wire: &Wire) {
        let id = self.copy(wire.clone());
        self.tracks[id.0].is_required = true;
    }

    /// The same bits in few pieces.
    pub(super) fn bundle(&mut self, wire: Wire) -> Wire {
        let width = wire.width();
        if wire.pieces().len() > MOST_PIECES { Wire::of(self.copy(wire), width) } else { wire }
    }

    pub(super) fn mux(&mut self, select: &Wire, then: &Wire, otherwise: &Wire) -> Wire {
        match select.as_fill() {
            Some(bit) => if bit { then } else { otherwise }.clone(),
            None => {
                Wire::of(self.track([select, then, otherwise].map(Wire::clone)), select.width())
            }
        }
    }

    pub(super) fn and(&mut self, x: &Wire, y: &Wire) -> Wire {
        self.mux(y, x, &Wire::fill(false, x.width()))
    }

    pub(super) fn or(&mut self, x: &Wire, y: &Wire) -> Wire {
        self.mux(y, &Wire::fill(true, x.width()), x)
    }

    pub(super) fn xor(&mut self, x: &Wire, y: &Wire) -> Wire {
        self.mux(y, &!x, x)
    }

    pub(super) fn add(&mut self, x: &Wire, y: &Wire) -> Wire {
        let differ = self.xor(x, y);
        let carries = self.latch(&!&differ, x);
        self.xor(&differ, &carries.shifted_in(Wire::fill(false, 1)))
    }

    pub(super) fn subtract(&mut self, x: &Wire, y: &Wire) -> Wire {
        let (differ, borrows) = (self.xor(x, y), self.borrows(x, y));
        self.xor(&differ, &borrows.shifted_in(Wire::fill(false, 1)))
    }

    pub(super) fn less(&mut self, x: &Wire, y: &Wire) -> Wire {
        self.borrows(x, y).top_bit()
    }

    pub(super) fn signed_less(&mut self, x: &Wire, y: &Wire) -> Wire {
        let (less, signs_differ) = (self.less(x, y), self.xor(x, y).top_bit());
        self.xor(&less, &signs_differ)
    }

    pub(super) fn equal(&mut self, x: &Wire, y: &Wire) -> Wire {
        let differ = self.xor(x, y);
        !&self.latch(&differ, &Wire::fill(true, x.width())).top_bit()
    }

    /// `width` bits of copies of `block`.
    pub(super) fn repeat(&mut self, block: &Wire, width: u64) -> Wire {
        let period = block.width();
        if period == 1 || block.as_fill().is_some() {
            block.signs(width)
        } else if width <= 2 * period {
            block.clone().then(block).slice(0..width)
        } else {
            Wire::of(self.copy(block.clone().then(&Wire::of(ITSELF, width - period))), width)
        }
    }

    fn borrows(&mut self, x: &Wire, y: &Wire) -> Wire {
        let differ = self.xor(x, y);
        self.latch(&differ, y)
    }

    /// Each bit is that of `value` at the nearest index up to it where `load` is set, or else 0.
    fn latch(&mut self, load: &Wire, value: &Wire) -> Wire {
        let previous = Wire::of(ITSELF, load.width()).shifted_in(Wire::fill(false, 1));
        Wire::of(self.track([load.clone(), value.clone(), previous]), load.width())
    }

    fn copy(&mut self, wire: Wire) -> TrackId {
        let [ones, zeros] = [true, false].map(|bit| Wire::fill(bit, wire.width()));
        self.track([wire, ones, zeros])
    }

    fn track(&mut self, operands: [Wire; 3]) -> TrackId {
        *self.known.entry(operands).or_insert_with_key(|operands| {
            let (id, mut operands) = (TrackId(self.tracks.len()), operands.clone());
            operands.iter_mut().for_each(|wire| wire.redirect(ITSELF, id));
            let width = operands[0].width();
            self.tracks.push(Track { width, gate: Gate::Mux(operands), is_required: false });
            id
        })
    }
}
