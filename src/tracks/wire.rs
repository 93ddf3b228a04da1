//! Words as lists of pieces of tracks. Extraction, concatenation, constant shifts and complement
//! only rearrange pieces, so they cost no state however far they move bits.

use std::ops::{Not, Range};

/// A word that the network computes or is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TrackId(pub(super) usize);

/// One bit of a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub(super) track: TrackId,
    pub(super) index: u64,
}

/// The bits `start..end` of a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub(super) start: u64,
    pub(super) end: u64,
    pub(super) source: Source,
    pub(super) is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Zeros,
    /// One bit, over and over.
    Copies(Place),
    /// The bits of a track from this one up.
    Bits(Place),
}

impl Source {
    pub(super) fn first(self) -> Option<Place> {
        match self {
            Self::Zeros => None,
            Self::Copies(place) | Self::Bits(place) => Some(place),
        }
    }
}

impl Piece {
    /// Where the bits of the wire come from, from `index` up.
    pub(super) fn source_from(&self, index: u64) -> Source {
        match self.source {
            Source::Bits(first) => {
                Source::Bits(Place { index: first.index + (index - self.start), ..first })
            }
            uniform => uniform,
        }
    }
}

/// Pieces without gaps, least significant first. A truth value is a wire of one bit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Wire(Vec<Piece>);

impl Wire {
    pub(super) fn fill(bit: bool, width: u64) -> Self {
        Self::default().with(Piece { start: 0, end: width, source: Source::Zeros, is_negated: bit })
    }

    /// The lowest `width` bits of a track.
    pub(super) fn of(track: TrackId, width: u64) -> Self {
        let source = Source::Bits(Place { track, index: 0 });
        Self::default().with(Piece { start: 0, end: width, source, is_negated: false })
    }

    pub(super) fn width(&self) -> u64 {
        self.0.last().map_or(0, |piece| piece.end)
    }

    pub(super) fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub(super) fn piece_at(&self, index: u64) -> &Piece {
        &self.0[self.0.partition_point(|piece| piece.end <= index)]
    }

    /// The value of all bits, if they are one constant.
    pub(super) fn as_fill(&self) -> Option<bool> {
        match self.0[..] {
            [Piece { source: Source::Zeros, is_negated, .. }] => Some(is_negated),
            _ => None,
        }
    }

    /// These bits with `high` above them.
    pub(super) fn then(self, high: &Self) -> Self {
        high.0.iter().copied().fold(self, Self::with)
    }

    pub(super) fn slice(&self, bits: Range<u64>) -> Self {
        let overlap = |piece: &Piece| {
            let (start, end) = (piece.start.max(bits.start), piece.end.min(bits.end));
            (start < end).then(|| Piece { start, end, source: piece.source_from(start), ..*piece })
        };
        self.0.iter().filter_map(overlap).fold(Self::default(), Self::with)
    }

    pub(super) fn top_bit(&self) -> Self {
        self.slice(self.width() - 1..self.width())
    }

    /// `width` copies of the top bit.
    pub(super) fn signs(&self, width: u64) -> Self {
        let top = self.top_bit().0[0];
        let source = top.source.first().map_or(Source::Zeros, Source::Copies);
        Self::default().with(Piece { start: 0, end: width, source, ..top })
    }

    /// Moves the bits up, with `low` coming in below; the width stays.
    pub(super) fn shifted_in(&self, low: Self) -> Self {
        let kept = self.slice(0..self.width() - low.width());
        low.then(&kept)
    }

    pub(super) fn redirect(&mut self, from: TrackId, to: TrackId) {
        for piece in &mut self.0 {
            if let Source::Bits(place) = &mut piece.source
                && place.track == from
            {
                place.track = to;
            }
        }
    }

    fn with(mut self, piece: Piece) -> Self {
        let (start, end) = (self.width(), self.width() + (piece.end - piece.start));
        match self.0.last_mut() {
            _ if start == end => {}
            Some(last)
                if last.source_from(start) == piece.source
                    && last.is_negated == piece.is_negated =>
            {
                last.end = end;
            }
            _ => self.0.push(Piece { start, end, ..piece }),
        }
        self
    }
}

impl Not for &Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0.iter().map(|&piece| Piece { is_negated: !piece.is_negated, ..piece }).collect())
    }
}
