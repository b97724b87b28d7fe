//! The features of two works' profiles.

use super::lexicon::{Lexicon, Title};
use super::music::{OPUS, Piece};
use super::profile::{EARLY, Profile};
use super::siblings;
use super::wording::Wording;
use crate::collocate::weighing::{Feature, Features, Material};
use crate::map::{Form, Standing};

pub(super) fn material(a: &Profile, b: &Profile) -> Material {
    let is_official = |it: &Profile| it.has_document_number || it.creator != 0 && it.name.is_none();
    let is_book = |it: &Profile| {
        !is_official(it) && !matches!(it.form, Form::Serial | Form::Map | Form::Film)
    };
    match () {
        () if a.piece.is_some() && b.piece.is_some() => Material::Music,
        () if !is_book(a) || !is_book(b) => Material::Reports,
        () if a.year.max(b.year).is_some_and(|year| year < EARLY) => Material::Early,
        () if a.name.is_some() || b.name.is_some() => Material::Books,
        () => Material::Reports,
    }
}

/// `None` if their titles have too little in common for anything else to matter.
pub(super) fn compare(a: &Profile, b: &Profile, lexicon: &Lexicon) -> Option<Features> {
    let mut features = Features::new(material(a, b));
    features.add(Feature::Start);
    let closest = closest_titles(a, b, lexicon);
    let is_heading = a.standing != Standing::Own || b.standing != Standing::Own;
    match (&a.piece, &b.piece, &closest) {
        (Some(one), Some(other), _) => pieces(one, other, closest.is_some(), &mut features),
        // Of a work that is only named or listed, there is little but the title to go by.
        (.., Some(closest)) if !is_heading || closest.wording.level <= Feature::LongerSubtitle => {}
        _ => return None,
    }
    let has_other_word = closest.as_ref().is_some_and(|it| it.wording.has_other_word);
    if let Some(closest) = closest {
        closest.wording.add_to(&mut features);
        features.add_if(
            Feature::Uniform,
            closest.is_given && closest.wording.level <= Feature::LongerSubtitle,
        );
    }
    features.add_if(Feature::Heading, is_heading);
    features.add_if(Feature::Collective, a.is_collective || b.is_collective);
    features.add_if(
        Feature::Serials,
        a.form == Form::Serial && b.form == Form::Serial,
    );
    features.add_if(
        Feature::OtherGenre,
        a.genre.zip(b.genre).is_some_and(|(a, b)| a != b),
    );
    agents(a, b, &mut features);
    features.add_if(
        Feature::SameMaker,
        a.form == Form::Film && features.has(Feature::SharedAgent),
    );
    publications(a, b, &mut features);
    let is_unconfirmed = is_unconfirmed(a, b, features)
        || has_other_word && is_spelling_fixed(a, b, features)
        || siblings::are_likely([a.form, b.form], features);
    features.add_if(Feature::Unconfirmed, is_unconfirmed);
    Some(features)
}

/// A body's reports, an author's series and a composer's sonatas agree in nearly everything, so a
/// title that is only alike needs a number to bear it out. Early titles vary in every edition.
fn is_unconfirmed(a: &Profile, b: &Profile, features: Features) -> bool {
    use Feature::*;
    let any = |some: &[Feature]| features.has_any(some);
    let is_plain = any(&[
        SameTitle,
        Respelled,
        LongerSubtitle,
        SubtitlesAlike,
        BeginsToStop,
    ]);

    match (&a.piece, &b.piece) {
        (Some(one), Some(other)) => {
            let is_numbered = any(&[SameCatalogueNumber, SameOpus])
                || features.has(SameForm)
                    && any(&[SameSerialNumber, SameKey])
                    && !features.has(OtherMedium);
            // A composer's only clarinet concerto has no number.
            let is_only_one = features.has(SameForm)
                && features.has(SameMedium)
                && !features.has(OtherNames)
                && one.serial_number == other.serial_number
                && one.key.is_some() == other.key.is_some();
            !(is_numbered || is_only_one || is_plain && !features.has(OwnWords))
        }
        _ if features.material == Material::Early => false,
        // Reports on two states may have one number and one length.
        _ if any(&[OwnWords, Overlap, SubtitlesDiffer]) => true,
        _ if any(&[SameNumber, NearNumber]) => {
            !is_plain && features.has(OtherYear) && !any(&[SamePages, Serials])
        }
        // Alton and Acton are both towns.
        _ if features.material == Material::Reports && features.has(Slip) => {
            !features.has(SamePages)
        }
        _ => features.has(NumberInOne) || !is_plain && !features.has(SamePages),
    }
}

/// Whether they are modern books, with nothing but their titles to show that they are one.
fn is_spelling_fixed(a: &Profile, b: &Profile, features: Features) -> bool {
    let is_early = |it: &Profile| it.year.is_some_and(|year| year < EARLY);
    features.material == Material::Books
        && !is_early(a)
        && !is_early(b)
        && !features.has_any(&[Feature::SameNumber, Feature::SamePages])
}

struct Closest {
    wording: Wording,
    /// Whether one of the two titles is a uniform or original title.
    is_given: bool,
}

fn closest_titles(a: &Profile, b: &Profile, lexicon: &Lexicon) -> Option<Closest> {
    let is_given = |title: &Title, profile: &Profile| !std::ptr::eq(title, &profile.own);
    let mut closest: Option<Closest> = None;
    for one in a.titles() {
        for other in b.titles() {
            if let Some(wording) = Wording::of(one, other, lexicon)
                && closest
                    .as_ref()
                    .is_none_or(|known| wording.level < known.wording.level)
            {
                closest = Some(Closest {
                    wording,
                    is_given: is_given(one, a) || is_given(other, b),
                });
            }
        }
    }
    closest
}

fn agents(a: &Profile, b: &Profile, features: &mut Features) {
    let is_similar = a
        .name
        .as_ref()
        .zip(b.name.as_ref())
        .is_some_and(|(a, b)| a.may_be(b));
    features.add(match (a.creator, b.creator) {
        (0, 0) => Feature::NoCreator,
        (one, other) if one == other && a.name.is_some() => Feature::SamePerson,
        (one, other) if one == other => Feature::SameBody,
        _ if is_similar => Feature::SimilarName,
        (one, other) if a.other_agents.contains(&other) || b.other_agents.contains(&one) => {
            Feature::Credited
        }
        (0, _) | (_, 0) => Feature::CreatorInOne,
        _ => Feature::OtherBody,
    });
    // The translators and performers of one person's work differ as a matter of course.
    if !features.has(Feature::SamePerson) {
        lists(
            &a.other_agents,
            &b.other_agents,
            [Feature::SharedAgent, Feature::OtherAgents],
            features,
        );
    }
}

fn publications(a: &Profile, b: &Profile, features: &mut Features) {
    let same = |a: u32, b: u32| a != 0 && a == b;
    let differ = |a: u32, b: u32| a != 0 && b != 0 && a != b;
    if let Some((one, other)) = a.year.zip(b.year) {
        features.add(if one == other {
            Feature::SameYear
        } else {
            Feature::OtherYear
        });
    }
    if let Some((one, other)) = a.pages.zip(b.pages) {
        // Books are printed in gatherings, and those of one series often have as many.
        let is_telling = features.material != Material::Books || !one.is_multiple_of(8);
        features.add_if(Feature::SamePages, one == other && is_telling);
        features.add_if(
            Feature::OtherPages,
            one.abs_diff(other) > 4 + one.max(other) / 4,
        );
    }
    let is_translation = differ(a.language, b.language);
    if a.shares_number_with(b) {
        features.add(Feature::SameNumber);
    } else if a.shares_stem_with(b) {
        features.add(Feature::NearNumber);
    } else if !a.documents.is_empty() && !b.documents.is_empty() {
        // A serial's number is a class, and its online twin often has another.
        let is_class = a.form == Form::Serial || is_translation;
        features.add(if is_class {
            Feature::OtherClass
        } else {
            Feature::OtherNumber
        });
    }
    features.add_if(Feature::SamePublisher, same(a.publisher, b.publisher));
    features.add_if(Feature::OtherPublisher, differ(a.publisher, b.publisher));
    features.add_if(Feature::OtherLanguage, is_translation);
    lists(
        &a.subjects,
        &b.subjects,
        [Feature::SameSubject, Feature::OtherSubjects],
        features,
    );
}

/// Adds the first feature if the lists meet and the second if not. An empty list says nothing.
fn lists(a: &[u32], b: &[u32], [shared, apart]: [Feature; 2], features: &mut Features) {
    if !a.is_empty() && !b.is_empty() {
        let do_meet = a.iter().take(50).any(|key| b.contains(key));
        features.add(if do_meet { shared } else { apart });
    }
}

fn pieces(a: &Piece, b: &Piece, are_names_alike: bool, features: &mut Features) {
    let mut has_same_number = a.serial_number.is_some() && a.serial_number == b.serial_number;
    for one in &a.numbers {
        for other in &b.numbers {
            if one.catalogue != other.catalogue || one.number != other.number {
                continue;
            }
            features.add(if one.catalogue == OPUS {
                Feature::SameOpus
            } else {
                Feature::SameCatalogueNumber
            });
            let within = [
                one.within.or(a.serial_number),
                other.within.or(b.serial_number),
            ];
            has_same_number |= within[0].is_some() && within[0] == within[1];
            features.add_if(
                Feature::PieceOfSet,
                one.within != other.within && within[0] != within[1],
            );
        }
    }
    features.add_if(Feature::SameSerialNumber, has_same_number);
    if let Some((one, other)) = a.form.zip(b.form) {
        features.add(if one == other {
            Feature::SameForm
        } else {
            Feature::OtherForm
        });
    }
    features.add_if(
        Feature::SameKey,
        a.key.zip(b.key).is_some_and(|(a, b)| a.tonic == b.tonic),
    );
    if !a.media.is_empty() && !b.media.is_empty() {
        features.add(if a.media == b.media {
            Feature::SameMedium
        } else {
            Feature::OtherMedium
        });
    }
    if !are_names_alike {
        features.add(match (a.is_named, b.is_named) {
            (true, true) => Feature::OtherNames,
            (false, false) => Feature::Unnamed,
            _ => Feature::NamedInOne,
        });
    }
}
