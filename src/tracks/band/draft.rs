//! Times the lanes of a band against each other, and stretches them while the wiring stays alike.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::wiring::{Read, Wiring, moving_source};
use super::{Band, Lane, Obstacle, Signal, Tap};
use crate::tracks::wire::{Piece, Place};

/// The lane `reader` takes its operand from the lane `source`, whose bit `i` is its `i + offset`.
#[derive(Clone, Copy)]
struct Link {
    reader: usize,
    source: usize,
    offset: i64,
}

/// What a lane reads for one input of its multiplexer.
struct Operand {
    piece: Piece,
    /// None if the piece is the same bit in every step.
    link: Option<Link>,
}

/// Lanes that are not yet stretched. At time `t`, which may be negative, lane `i` is at the bit
/// `origins[i] + t`.
pub(super) struct Draft {
    /// One bit of each lane, in order.
    anchors: Vec<Place>,
    origins: Vec<i64>,
    operands: Vec<Vec<Operand>>,
}

impl Draft {
    pub(super) fn new(wiring: &Wiring<'_>, anchors: Vec<Place>) -> Self {
        let nearest = |place: Place| {
            let above = anchors.partition_point(|&anchor| anchor < place);
            (above.saturating_sub(1)..anchors.len().min(above + 1))
                .filter(|&lane| anchors[lane].track == place.track)
                .min_by_key(|&lane| anchors[lane].index.abs_diff(place.index))
                .expect("the flood reached every source")
        };
        let operands_of = |(reader, &anchor): (usize, &Place)| {
            let link = |place: Place| {
                let offset = anchor.index as i64 - place.index as i64;
                Link { reader, source: nearest(place), offset }
            };
            let linked =
                |piece| Operand { piece, link: moving_source(piece, anchor.index).map(link) };
            wiring.pieces_at(anchor).map(linked).collect()
        };
        let operands = anchors.iter().enumerate().map(operands_of).collect();
        let origins = anchors.iter().map(|anchor| anchor.index as i64).collect();
        Self { anchors, origins, operands }
    }

    fn links(&self) -> impl Iterator<Item = Link> {
        self.operands.iter().flatten().filter_map(|operand| operand.link)
    }

    fn delay(&self, link: Link) -> i64 {
        self.origins[link.source] + link.offset - self.origins[link.reader]
    }

    /// Times the lanes so that the band has little to remember.
    pub(super) fn schedule(&mut self) {
        let links = self.links().filter(|link| link.reader != link.source).collect_vec();
        for inputs in links.chunk_by(|a, b| a.reader == b.reader) {
            self.origins[inputs[0].reader] += self.least_delay(inputs);
        }
        // Computing a bit later spares remembering it, but then its operands may have to be.
        let earliest = self.origins.clone();
        self.hold_back(links.iter().filter(|link| self.operands[link.source].is_empty()).collect());
        let memory = self.memories().iter().sum::<i64>();
        let with_late_inputs = std::mem::replace(&mut self.origins, earliest);
        self.hold_back(links.iter().collect());
        if memory < self.memories().iter().sum() {
            self.origins = with_late_inputs;
        }
    }

    /// Holds the source of each link back until it is needed. One that reads itself, as a carry
    /// does, remembers its last bits anyway, and may stay ahead by as many.
    fn hold_back(&mut self, links: Vec<&Link>) {
        let links = links.into_iter().copied().sorted_by_key(|link| link.source).collect_vec();
        for outputs in links.chunk_by(|a, b| a.source == b.source).rev() {
            let lane = outputs[0].source;
            let reads = self.operands[lane].iter().filter_map(|operand| operand.link);
            let kept = reads.filter(|link| link.source == lane).map(|link| self.delay(link)).max();
            self.origins[lane] -= (self.least_delay(outputs) - kept.unwrap_or(0)).max(0);
        }
    }

    fn least_delay(&self, links: &[Link]) -> i64 {
        links.iter().map(|&link| self.delay(link)).min().unwrap_or(0)
    }

    /// For each lane, the longest delay with which it is read.
    fn memories(&self) -> Vec<i64> {
        let mut memories = vec![0; self.anchors.len()];
        for link in self.links() {
            memories[link.source] = self.delay(link).max(memories[link.source]);
        }
        memories
    }

    /// The reads that happen inside the band, each with the lane that it reads.
    fn inner_reads(&self) -> FxHashSet<(usize, Read)> {
        let inner = |&Operand { piece, link }: &Operand| {
            link.map(|link| (link.source, Read { reader: self.anchors[link.reader].track, piece }))
        };
        self.operands.iter().flatten().filter_map(inner).collect()
    }

    /// The bits around the anchor of a lane in which its operands stay the same, and which nothing
    /// outside the band reads.
    fn room(
        &self,
        lane: usize,
        wiring: &Wiring<'_>,
        inner_reads: &FxHashSet<(usize, Read)>,
    ) -> Range<u64> {
        let anchor = self.anchors[lane];
        let mut room = 0..wiring.network[anchor.track].width;
        for Operand { piece, .. } in &self.operands[lane] {
            room = room.start.max(piece.start)..room.end.min(piece.end);
        }
        (wiring.reads_of[anchor.track.0].iter())
            .filter(|&&read| !inner_reads.contains(&(lane, read)))
            .fold(room, |room, read| avoiding(room, read.source_bits(), anchor))
    }

    /// The longest band that keeps clear of the `taken` bits, unless it is no longer than a delay.
    pub(super) fn stretch(&self, wiring: &Wiring<'_>, taken: &[Vec<Range<u64>>]) -> Option<Band> {
        let (memories, inner_reads) = (self.memories(), self.inner_reads());
        let (mut first, mut end, mut longest) = (i64::MIN, i64::MAX, i64::MAX);
        for (lane, &anchor) in self.anchors.iter().enumerate() {
            let mut room = self.room(lane, wiring, &inner_reads);
            for bits in &taken[anchor.track.0] {
                room = avoiding(room, bits.start..bits.end + memories[lane] as u64, anchor);
            }
            first = first.max(room.start as i64 - self.origins[lane]);
            end = end.min(room.end as i64 - self.origins[lane]);
            if lane > 0 && self.anchors[lane - 1].track == anchor.track {
                longest = longest.min(self.origins[lane] - memories[lane] - self.origins[lane - 1]);
            }
        }
        let length = longest.min(end - first);
        let lane = |lane: usize| Lane {
            start: Place { index: (self.origins[lane] + first) as u64, ..self.anchors[lane] },
            memory: memories[lane] as u64,
            taps: self.operands[lane].iter().map(|operand| self.tap(operand)).collect(),
            is_required: wiring.network[self.anchors[lane].track].is_required,
        };
        (memories.iter().all(|&memory| memory < length)).then(|| Band {
            lanes: (0..self.anchors.len()).map(lane).collect(),
            length: length as u64,
        })
    }

    fn tap(&self, &Operand { piece, link }: &Operand) -> Tap {
        let signal = match link {
            Some(link) => Some(Signal::Lane { lane: link.source, age: self.delay(link) as u64 }),
            None => piece.source.first().map(Signal::Parameter),
        };
        Tap { signal, is_negated: piece.is_negated }
    }
}

impl Wiring<'_> {
    /// The band around `seed` in which bits up to `reach` apart share a lane. With the bits that it
    /// remembers at its start, it avoids those that are `taken` in each track.
    pub(crate) fn grow(
        &self,
        seed: Place,
        reach: u64,
        taken: &[Vec<Range<u64>>],
    ) -> Result<Band, Obstacle> {
        let anchors = self.flood(seed, reach)?;
        let mut draft = Draft::new(self, anchors);
        draft.schedule();
        draft.stretch(self, taken).ok_or(Obstacle::Boundary)
    }
}

/// The part of `room` on that side of `obstacle` where the anchor is.
fn avoiding(room: Range<u64>, obstacle: Range<u64>, anchor: Place) -> Range<u64> {
    if obstacle.start > anchor.index {
        room.start..room.end.min(obstacle.start)
    } else {
        room.start.max(obstacle.end)..room.end
    }
}
