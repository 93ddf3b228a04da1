//! The sorts of a script, which are more than those of terms.
//!
//! The reader takes a datatype apart into *leaves*, each a term of an ordinary [`Sort`]. The arena
//! remembers only what is needed to put a model together again.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::slice;
use std::sync::Arc;

use super::{Sort, Symbol, Term, Terms, Width};

/// A sort as a script means it. It displays as SMT-LIB.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Plain(Sort),
    /// Never a part of another type.
    Int,
    /// One with a datatype in it. Other arrays are plain.
    Array(Arc<ArrayType>),
    Data(Arc<Datatype>),
}

/// Has an array for each leaf of the element. All are indexed by the index's leaves, joined.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct ArrayType {
    pub(crate) index: Type,
    pub(crate) element: Type,
    pub(crate) layout: Layout,
}

/// A datatype with its parameters filled in. Each is made once, so it equals only itself.
///
/// Its leaves are a tag, which numbers the constructors, and then the fields of all constructors.
/// A record needs no tag.
#[derive(Debug)]
pub(crate) struct Datatype {
    /// With bars if it needs them, as are the names of constructors and fields.
    pub(crate) name: String,
    pub(crate) arguments: Vec<Type>,
    /// The command that declares it.
    pub(crate) declaration: Arc<str>,
    pub(crate) tag: Option<Width>,
    pub(crate) constructors: Vec<Constructor>,
    /// What each leaf holds while another constructor is in use. Empty for one constructor.
    pub(crate) padding: Vec<Term>,
    pub(crate) layout: Layout,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    pub(crate) name: Arc<str>,
    pub(crate) fields: Vec<Field>,
    pub(crate) leaves: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) name: Arc<str>,
    pub(crate) ty: Type,
    pub(crate) leaves: Range<usize>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub(crate) leaves: Vec<Sort>,
    pub(crate) fit: Fit,
    /// How many parts the type has when it is written out, and how deep they lie.
    pub(crate) size: usize,
    pub(crate) depth: usize,
}

/// How the values of a type's leaves relate to its own values, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Fit {
    /// One to one.
    Exact,
    /// A value has many forms, of which a term can pick the normal one.
    Normal,
    /// Those forms lie in an array, where no term can change them all.
    Loose,
}

impl Type {
    pub(crate) const BOOL: Self = Self::Plain(Sort::Bool);

    fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Plain(_) | Self::Int => None,
            Self::Array(array) => Some(&array.layout),
            Self::Data(data) => Some(&data.layout),
        }
    }

    /// An integer has none, since its width depends on the term.
    pub(crate) fn leaves(&self) -> &[Sort] {
        match self {
            Self::Plain(sort) => slice::from_ref(sort),
            _ => self.layout().map_or(&[], |layout| &layout.leaves),
        }
    }

    pub(crate) fn fit(&self) -> Fit {
        self.layout().map_or(Fit::Exact, |layout| layout.fit)
    }

    pub(crate) fn size(&self) -> usize {
        self.layout().map_or(1, |layout| layout.size)
    }

    pub(crate) fn depth(&self) -> usize {
        self.layout().map_or(1, |layout| layout.depth)
    }

    pub(crate) fn as_plain(&self) -> Option<Sort> {
        if let Self::Plain(sort) = self { Some(*sort) } else { None }
    }

    /// The index and the element, of any array.
    pub(crate) fn as_array(&self) -> Option<[Self; 2]> {
        match self {
            Self::Array(array) => Some([array.index.clone(), array.element.clone()]),
            _ => self.as_plain()?.as_array().map(|a| [a.index(), a.element()].map(Self::Plain)),
        }
    }
}

impl ArrayType {
    /// The sort that indexes each leaf.
    pub(crate) fn key(&self) -> Sort {
        self.layout.leaves[0].as_array().expect("the leaves of an array are arrays").index()
    }
}

impl Datatype {
    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.constructors.iter().flat_map(|constructor| &constructor.fields)
    }
}

impl PartialEq for Datatype {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Datatype {}

impl Hash for Datatype {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(sort) => sort.fmt(f),
            Self::Int => f.write_str("Int"),
            Self::Array(array) => write!(f, "(Array {} {})", array.index, array.element),
            Self::Data(data) if data.arguments.is_empty() => f.write_str(&data.name),
            Self::Data(data) => {
                write!(f, "({}", data.name)?;
                data.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
                f.write_str(")")
            }
        }
    }
}

/// A constant or function that a script declared over datatypes.
#[derive(Debug)]
pub(crate) struct Composite {
    pub(crate) name: Box<str>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Type,
    /// One for each leaf of the result, in increasing order. Each takes the parameters' leaves.
    pub(crate) leaves: Vec<Symbol>,
}

impl Terms {
    /// The declaration that `symbol` is a leaf of.
    pub(crate) fn composite(&self, symbol: Symbol) -> Option<&Composite> {
        let later = self.composites.partition_point(|whole| whole.leaves[0].0 <= symbol.0);
        let whole = self.composites[..later].last()?;
        whole.leaves.binary_search_by_key(&symbol.0, |leaf| leaf.0).is_ok().then_some(&**whole)
    }
}
