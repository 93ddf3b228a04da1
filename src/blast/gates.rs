//! What circuits are built from.

/// The bits of a word, least significant first. A Bool is one bit.
pub(crate) type Bits<G> = Vec<<G as Gates>::Bit>;

pub(crate) type BitResult<G> = Result<<G as Gates>::Bit, <G as Gates>::Error>;
pub(crate) type BitsResult<G> = Result<Bits<G>, <G as Gates>::Error>;

/// A builder of Boolean functions. Circuits leave it to fold constant operands.
pub(crate) trait Gates {
    type Bit: Clone;
    type Error;

    fn constant(&self, value: bool) -> Self::Bit;

    /// The value of a bit that is certainly constant. `None` is always sound.
    fn known(&self, bit: &Self::Bit) -> Option<bool>;

    /// Whether two bits certainly agree under every assignment. `false` is always sound, and is the
    /// only sound answer for two approximations, however alike.
    fn same(&self, a: &Self::Bit, b: &Self::Bit) -> bool;

    fn not(&mut self, a: &Self::Bit) -> BitResult<Self>;

    fn and(&mut self, a: &Self::Bit, b: &Self::Bit) -> BitResult<Self>;

    fn or(&mut self, a: &Self::Bit, b: &Self::Bit) -> BitResult<Self> {
        let (not_a, not_b) = (self.not(a)?, self.not(b)?);
        let neither = self.and(&not_a, &not_b)?;
        self.not(&neither)
    }

    fn xor(&mut self, a: &Self::Bit, b: &Self::Bit) -> BitResult<Self> {
        xor_from_ands(self, a, b)
    }

    /// `then` if `condition` holds, and `otherwise` if not.
    fn mux(
        &mut self,
        condition: &Self::Bit,
        then: &Self::Bit,
        otherwise: &Self::Bit,
    ) -> BitResult<Self> {
        mux_from_ands(self, condition, then, otherwise)
    }

    /// Whether at least two of the three hold.
    fn majority(&mut self, a: &Self::Bit, b: &Self::Bit, c: &Self::Bit) -> BitResult<Self> {
        majority_from_ands(self, a, b, c)
    }
}

/// A builder that also has bits which may be anything.
pub(crate) trait Inputs: Gates {
    fn input(&mut self) -> BitResult<Self>;
}

pub(super) fn xor_from_ands<G: Gates + ?Sized>(
    gates: &mut G,
    a: &G::Bit,
    b: &G::Bit,
) -> BitResult<G> {
    let (both, either) = (gates.and(a, b)?, gates.or(a, b)?);
    let not_both = gates.not(&both)?;
    gates.and(&either, &not_both)
}

pub(super) fn mux_from_ands<G: Gates + ?Sized>(
    gates: &mut G,
    condition: &G::Bit,
    then: &G::Bit,
    otherwise: &G::Bit,
) -> BitResult<G> {
    let negated = gates.not(condition)?;
    let (then, otherwise) = (gates.and(condition, then)?, gates.and(&negated, otherwise)?);
    gates.or(&then, &otherwise)
}

/// Shares two gates with the xor of `a` and `b`, which an adder also needs.
pub(super) fn majority_from_ands<G: Gates + ?Sized>(
    gates: &mut G,
    a: &G::Bit,
    b: &G::Bit,
    c: &G::Bit,
) -> BitResult<G> {
    let (both, either) = (gates.and(a, b)?, gates.or(a, b)?);
    let with_c = gates.and(&either, c)?;
    gates.or(&both, &with_c)
}
