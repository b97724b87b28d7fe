//! Pairs that are more often two works of one kind than two editions of one work.
//!
//! Such works share their body, year, subject and rare words, which would add up to a match.

use crate::collocate::weighing::Feature::*;
use crate::collocate::weighing::{Features, Material};
use crate::map::Form;

pub(super) fn are_likely(forms: [Form; 2], features: Features) -> bool {
    match features.material {
        Material::Early => false,
        _ if features.has(Collective) && features.has(OtherPublisher) => true,
        Material::Reports => {
            is_companion(features)
                || are_of_one_programme(features)
                || are_serials_of_one_name(features)
                || have_other_makers(forms[0], features)
                || are_text_and_maps(forms, features)
        }
        _ => false,
    }
}

fn is_same_title(features: Features) -> bool {
    features.has_any(&[SameTitle, Respelled])
}

/// A plan and the sheets that go with it.
fn are_text_and_maps([a, b]: [Form; 2], features: Features) -> bool {
    (a == Form::Map) != (b == Form::Map)
        && !is_same_title(features)
        && !features.has_any(&[SameNumber, Heading])
}

/// A report and its summary, its tables or the statement on it.
fn is_companion(features: Features) -> bool {
    (features.has(Companion) || features.has(Contained) && features.has(NearNumber))
        && !features.has_any(&[SamePages, SameNumber])
        || features.has(OtherPages) && features.has(SameYear) && !is_same_title(features)
}

/// Under two numbers, one more word may name another town, and another year another address.
fn are_of_one_programme(features: Features) -> bool {
    let is_reissue =
        features.has(SamePages) && features.has_any(&[SamePerson, Slip, LongerSubtitle]);
    features.has(OtherNumber)
        && (features.has(OtherYear) || !is_same_title(features) && !is_reissue)
}

fn are_serials_of_one_name(features: Features) -> bool {
    if !features.has(Serials) || features.has_any(&[SameNumber, NearNumber]) {
        return false;
    }
    let is_distinctive = features.has(ManyRareWords);
    let are_strangers = features.has(NoCreator) && !features.has(SharedAgent);
    if features.has(OtherClass) {
        features.has_any(&[Reworded, SubtitlesAlike])
            || !is_distinctive && (are_strangers || !features.has(SomeRareWords))
    } else {
        !is_distinctive && are_strangers && features.has(OtherPublisher)
    }
}

/// A film and its remake, or two anthologies.
fn have_other_makers(form: Form, features: Features) -> bool {
    let is_borne_out =
        features.has_any(&[ManyRareWords, Uniform, SameNumber, NearNumber, SamePages]);
    features.has(OtherAgents) && (form == Form::Film || features.has(NoCreator) && !is_borne_out)
}
