//! What a comparison can find.

macro_rules! features {
    ($($name:ident),* $(,)?) => {
        /// `ontology/grouping-weights.tsv` says what each means.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Feature {
            $($name),*
        }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

features! {
    Threshold, Start, SameTitle, Respelled, LongerSubtitle, Reworded, SubtitlesAlike,
    BeginsToStop, Begins, Contained, SubtitlesDiffer, Overlap, Slip, OwnWords, NumberInOne,
    Companion, Unconfirmed, Collective, CommonWords, SomeRareWords, ManyRareWords, Uniform, Rival, SamePerson,
    SameBody, SimilarName, Credited, CreatorInOne, NoCreator, OtherBody, SharedAgent, OtherAgents, SameMaker,
    SameYear, OtherYear, SamePages, OtherPages, SameNumber, NearNumber, OtherNumber, OtherClass, SamePublisher,
    OtherPublisher, OtherLanguage, OtherGenre, SameSubject, OtherSubjects, Serials, Heading,
    SameCatalogueNumber, SameOpus, SameForm, OtherForm, SameSerialNumber, PieceOfSet, SameKey,
    SameMedium, OtherMedium, Unnamed, NamedInOne, OtherNames, Namesake, SameWork, DatedBeside,
    SameAssociate, SameTopic, SameVocabulary, FullName, Contemporary, OtherInitials, SeveralNamesakes,
    UnlikeTheRest, OtherTopics, LongDead, LaterSubject, Literature,
}

/// A column of the table of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Material {
    Books,
    Early,
    Reports,
    Music,
    Persons,
}

impl Material {
    pub const ALL: [Self; 5] = [
        Self::Books,
        Self::Early,
        Self::Reports,
        Self::Music,
        Self::Persons,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Books => "books",
            Self::Early => "early books",
            Self::Reports => "reports, serials and other works with no personal author",
            Self::Music => "music",
            Self::Persons => "persons",
        }
    }
}

/// All that one comparison found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub(crate) struct Features {
    pub material: Material,
    found: u128,
}

impl Features {
    pub fn new(material: Material) -> Self {
        Self { material, found: 0 }
    }

    pub fn add(&mut self, feature: Feature) {
        self.add_if(feature, true);
    }

    pub fn add_if(&mut self, feature: Feature, is_found: bool) {
        self.found |= u128::from(is_found) << feature as u32;
    }

    pub fn has(self, feature: Feature) -> bool {
        self.found >> feature as u32 & 1 == 1
    }

    pub fn has_any(self, features: &[Feature]) -> bool {
        features.iter().any(|&feature| self.has(feature))
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        let mut rest = self.found;
        std::iter::from_fn(move || {
            let feature = Feature::ALL.get(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(*feature)
        })
    }
}
