# A film of a novel is a new work. A performance of a score is an expression of the same one.

- type: work
  id: pride-and-prejudice
  title: Pride and prejudice
  created_by: {type: person, id: austen, name: "Austen, Jane", dates: 1775-1817}
  has_adaptation:
    - id: pride-and-prejudice-2005
      title: Pride & prejudice
      form: motion picture
      date: 2005
      roles:
        film_director: {type: person, id: wright, name: "Wright, Joe", dates: 1972-}
        screenwriter: {type: person, id: moggach, name: "Moggach, Deborah"}
      realized_through:
        id: pride-and-prejudice-2005-en
        language: en
        form: two-dimensional moving image
        roles:
          actor: {type: person, id: knightley, name: "Knightley, Keira", dates: 1985-}
        embodied_in:
          - {id: pride-and-prejudice-dvd, title: Pride & prejudice, form: videodisc, publisher: Universal, date: 2006}

- type: work
  id: goldberg-variations
  title: Goldberg-Variationen
  medium_of_performance: harpsichord
  music_numeric_designation: BWV 988
  key: G major
  roles:
    composer: {type: person, id: bach, name: "Bach, Johann Sebastian", dates: 1685-1750}
  realized_through:
    - id: goldberg-score
      form: notated music
      type_of_score: score
      embodied_in:
        - {id: goldberg-1741, title: Clavier Ubung, place: Nürnberg, publisher: Balthasar Schmid, date: "[1741]"}
    - id: goldberg-gould-1955
      form: performed music
      date: 1955
      medium_of_performance: piano
      roles:
        performer: {type: person, id: gould, name: "Gould, Glenn", dates: 1932-1982}
      embodied_in:
        - id: goldberg-lp-1956
          title: The Goldberg variations
          form: audio disc
          publisher: Columbia
          date: 1956
          identifier: ML 5060
          playing_speed: 33 1/3 rpm
          kind_of_sound: mono
    - id: goldberg-gould-1981
      form: performed music
      date: 1981
      medium_of_performance: piano
      roles: {performer: gould}
      embodied_in:
        - {id: goldberg-lp-1982, title: The Goldberg variations, form: audio disc, publisher: CBS Masterworks, date: 1982}

- type: work
  id: finlandia
  title: Finlandia
  music_numeric_designation: op. 26
  roles:
    composer: {type: person, id: sibelius, name: "Sibelius, Jean", dates: 1865-1957}
  realized_through:
    - id: finlandia-score
      form: notated music
      type_of_score: score
      medium_of_performance: orchestra
      embodied_in:
        - {id: finlandia-1905, title: Finlandia, place: Leipzig, publisher: Breitkopf & Härtel, date: 1905}
    - id: finlandia-piano
      form: notated music
      medium_of_performance: piano
      arrangement_of: finlandia-score
      roles: {arranger: sibelius}
