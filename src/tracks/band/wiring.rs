//! Finds the lanes of a band, by following wires from one bit in both directions.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Obstacle;
use crate::tracks::network::Network;
use crate::tracks::wire::{Piece, Place, Source, TrackId};

/// The most parallel slices of one track.
const MOST_LANES: usize = 64;

/// A piece of an operand of the track `reader`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Read {
    pub(super) reader: TrackId,
    pub(super) piece: Piece,
}

impl Read {
    /// The bits of the other track that are read.
    pub(super) fn source_bits(&self) -> Range<u64> {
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
pub(super) fn moving_source(piece: Piece, index: u64) -> Option<Place> {
    match piece.source_from(index) {
        Source::Bits(place) => Some(place),
        _ => None,
    }
}

/// A network with its wires in both directions.
pub(crate) struct Wiring<'a> {
    pub(super) network: &'a Network,
    /// By track, the reads of its bits.
    pub(super) reads_of: Vec<Vec<Read>>,
}

impl<'a> Wiring<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let mut reads_of = vec![Vec::new(); network.tracks().len()];
        for (reader, track) in network.tracks() {
            for &piece in track.operands().iter().flat_map(|wire| wire.pieces()) {
                if let Some(source) = piece.source.first() {
                    reads_of[source.track.0].push(Read { reader, piece });
                }
            }
        }
        Self { network, reads_of }
    }

    pub(super) fn pieces_at(&self, place: Place) -> impl Iterator<Item = Piece> {
        self.network[place.track].operands().iter().map(move |wire| *wire.piece_at(place.index))
    }

    /// One bit of each lane, in order.
    pub(super) fn flood(&self, seed: Place, reach: u64) -> Result<Vec<Place>, Obstacle> {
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
