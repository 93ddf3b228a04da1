//! Bands: equally long slices of tracks that can be computed in lockstep, each step alike.
//!
//! A band grows from one bit. Whatever that bit reads or is read by joins as a lane, and so on. A
//! bit close to one that already has a lane is taken from that lane with a delay; a distant bit of
//! the same track starts a parallel lane. All lanes then stretch up and down until one of them
//! meets a change in the wiring.

use std::collections::BTreeSet;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::circuit::Circuit;
use super::wire::{Piece, Place, Source, TrackId};

/// The most parallel slices of one track.
const MOST_LANES: usize = 64;

/// In step `t`, each lane computes the bit `t` above its start. Nothing outside the band reads a
/// bit of a lane, except for those that the lane remembers after the last step.
pub(super) struct Band {
    /// A lane reads only earlier lanes and its own past.
    pub(super) lanes: Vec<Lane>,
    pub(super) length: u64,
}

pub(super) struct Lane {
    pub(super) start: Place,
    /// The longest delay with which the lane is read.
    pub(super) memory: u64,
    /// The operands of its multiplexer; none for an input.
    pub(super) taps: Vec<Tap>,
}

pub(super) struct Tap {
    /// Zero if there is none.
    pub(super) signal: Option<Signal>,
    pub(super) is_negated: bool,
}

/// A bit that is at hand in each step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Signal {
    /// What a lane computed `age` steps ago.
    Lane { lane: usize, age: u64 },
    /// The same bit from outside in all steps, such as a sign or the condition of an `ite`.
    Parameter(Place),
}

/// Why no band grows from a bit.
pub(super) enum Obstacle {
    /// The wiring changes nearby.
    Boundary,
    /// The offsets lead to ever more slices.
    TooManyLanes,
}

/// A piece of an operand of the track `reader`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Read {
    reader: TrackId,
    piece: Piece,
}

impl Read {
    /// The bits of the other track that are read.
    fn source_bits(&self) -> Range<u64> {
        match self.piece.source {
            Source::Zeros => 0..0,
            Source::Copies(bit) => bit.index..bit.index + 1,
            Source::Bits(first) => first.index..first.index + (self.piece.end - self.piece.start),
        }
    }

    /// The bit that reads bit `index` of the other track in step with it.
    fn reader_of(&self, index: u64) -> Option<Place> {
        let bits = self.source_bits();
        (matches!(self.piece.source, Source::Bits(_)) && bits.contains(&index))
            .then(|| Place { track: self.reader, index: self.piece.start + (index - bits.start) })
    }
}

/// The bit that bit `index` of a wire reads in step with it.
fn moving_source(piece: Piece, index: u64) -> Option<Place> {
    match piece.source_from(index) {
        Source::Bits(place) => Some(place),
        _ => None,
    }
}

/// A circuit with its wires in both directions.
pub(super) struct Wiring<'a> {
    circuit: &'a Circuit,
    reads_of: Vec<Vec<Read>>,
}

impl<'a> Wiring<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        let mut reads_of = vec![Vec::new(); circuit.tracks().len()];
        for (reader, track) in circuit.tracks() {
            for &piece in track.operands().iter().flat_map(|wire| wire.pieces()) {
                if let Some(source) = piece.source.first() {
                    reads_of[source.track.0].push(Read { reader, piece });
                }
            }
        }
        Self { circuit, reads_of }
    }

    /// The band around `seed` in which bits up to `reach` apart share a lane. With the bits that it
    /// remembers at its start, it avoids those that are `taken` in each track.
    pub(super) fn grow(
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

    fn pieces_at(&self, place: Place) -> impl Iterator<Item = Piece> {
        self.circuit[place.track].operands().iter().map(move |wire| *wire.piece_at(place.index))
    }

    /// One bit of each lane, in order.
    fn flood(&self, seed: Place, reach: u64) -> Result<Vec<Place>, Obstacle> {
        let (mut anchors, mut pending) = (BTreeSet::from([seed]), vec![seed]);
        while let Some(place) = pending.pop() {
            let sources =
                self.pieces_at(place).filter_map(|piece| moving_source(piece, place.index));
            let readers =
                self.reads_of[place.track.0].iter().filter_map(|read| read.reader_of(place.index));
            for next in sources.chain(readers) {
                let within = |reach| {
                    let [low, high] =
                        [next.index.saturating_sub(reach), next.index.saturating_add(reach)];
                    anchors.range(Place { index: low, ..next }..=Place { index: high, ..next })
                };
                if within(reach).next().is_none() {
                    if within(u64::MAX).count() >= MOST_LANES {
                        return Err(Obstacle::TooManyLanes);
                    }
                    anchors.insert(next);
                    pending.push(next);
                }
            }
        }
        Ok(anchors.into_iter().collect())
    }
}

/// The lane `reader` takes its operand from the lane `source`, whose bit `i` is its `i + offset`.
#[derive(Clone, Copy)]
struct Link {
    reader: usize,
    source: usize,
    offset: i64,
}

/// Lanes that are not yet stretched. At time `t`, which may be negative, lane `i` is at the bit
/// `origins[i] + t`.
struct Draft {
    anchors: Vec<Place>,
    origins: Vec<i64>,
    operands: Vec<Vec<(Piece, Option<Link>)>>,
}

impl Draft {
    fn new(wiring: &Wiring<'_>, anchors: Vec<Place>) -> Self {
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
            let linked = |piece: Piece| (piece, moving_source(piece, anchor.index).map(link));
            wiring.pieces_at(anchor).map(linked).collect()
        };
        let operands = anchors.iter().enumerate().map(operands_of).collect();
        let origins = anchors.iter().map(|anchor| anchor.index as i64).collect();
        Self { anchors, origins, operands }
    }

    fn links(&self) -> impl Iterator<Item = Link> {
        self.operands.iter().flatten().filter_map(|&(_, link)| link)
    }

    fn delay(&self, link: Link) -> i64 {
        self.origins[link.source] + link.offset - self.origins[link.reader]
    }

    /// Holds each lane back until its operands are there, and then until it is needed.
    fn schedule(&mut self) {
        let mut links = self.links().filter(|link| link.reader != link.source).collect_vec();
        for inputs in links.chunk_by(|a, b| a.reader == b.reader) {
            self.origins[inputs[0].reader] += self.least_delay(inputs);
        }
        links.sort_by_key(|link| link.source);
        for outputs in links.chunk_by(|a, b| a.source == b.source).rev() {
            self.origins[outputs[0].source] -= self.least_delay(outputs);
        }
    }

    fn least_delay(&self, links: &[Link]) -> i64 {
        links.iter().map(|&link| self.delay(link)).min().unwrap_or(0)
    }

    fn memories(&self) -> Vec<i64> {
        let mut memories = vec![0; self.anchors.len()];
        for link in self.links() {
            memories[link.source] = self.delay(link).max(memories[link.source]);
        }
        memories
    }

    /// The reads that happen inside the band, each with the lane that it reads.
    fn inner_reads(&self) -> FxHashSet<(usize, Read)> {
        let inner = |&(piece, link): &(Piece, Option<Link>)| {
            link.map(|link| (link.source, Read { reader: self.anchors[link.reader].track, piece }))
        };
        self.operands.iter().flatten().filter_map(inner).collect()
    }

    fn stretch(&self, wiring: &Wiring<'_>, taken: &[Vec<Range<u64>>]) -> Option<Band> {
        let (memories, inner_reads) = (self.memories(), self.inner_reads());
        let (mut first, mut end, mut longest) = (i64::MIN, i64::MAX, i64::MAX);
        for (lane, anchor) in self.anchors.iter().enumerate() {
            let mut room = 0..wiring.circuit[anchor.track].width;
            for (piece, _) in &self.operands[lane] {
                room = room.start.max(piece.start)..room.end.min(piece.end);
            }
            let outer_reads = (wiring.reads_of[anchor.track.0].iter())
                .filter(|&&read| !inner_reads.contains(&(lane, read)))
                .map(Read::source_bits);
            let margin = |bits: &Range<u64>| bits.start..bits.end + memories[lane] as u64;
            for bits in outer_reads.chain(taken[anchor.track.0].iter().map(margin)) {
                if bits.start > anchor.index {
                    room.end = room.end.min(bits.start);
                } else {
                    room.start = room.start.max(bits.end);
                }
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
        };
        (memories.iter().all(|&memory| memory < length)).then(|| Band {
            lanes: (0..self.anchors.len()).map(lane).collect(),
            length: length as u64,
        })
    }

    fn tap(&self, &(piece, link): &(Piece, Option<Link>)) -> Tap {
        let signal = match link {
            Some(link) => Some(Signal::Lane { lane: link.source, age: self.delay(link) as u64 }),
            None => piece.source.first().map(Signal::Parameter),
        };
        Tap { signal, is_negated: piece.is_negated }
    }
}
