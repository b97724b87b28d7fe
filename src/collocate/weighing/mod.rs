//! Fellegi and Sunter's model of record linkage.
//!
//! A comparison of two works or two persons yields `features`: "the titles are the same", "they are
//! of different years". Each has one of the `weights`, the binary logarithm of how much likelier it
//! makes a match, and the two are joined if the sum reaches a threshold. The weights differ by
//! material, since a title that goes on longer means little in 1650 and a sequel in 1990. `fit`
//! finds them from labelled pairs.

mod features;

mod fit;
mod weights;

pub(crate) use self::features::{Feature, Features, Material};

pub(crate) use self::fit::{Example, fit};
pub(crate) use self::weights::Weights;
