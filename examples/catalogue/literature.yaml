# Relationships that the records in books.xml cannot show. Those records join the works here by
# creator and title, and their manifestations are known by 003 and 001, as in EX_0039.

# A novel and its translations

- type: work
  id: seitseman-veljesta
  title: Seitsemän veljestä
  form: novel
  date: 1870
  created_by: kivi
  subject: {type: place, id: hame, term: Häme (Finland)}
  realized_through:
    - {id: seitseman-veljesta-fi, language: fi}
    - id: sju-broder
      language: sv
      translation_of: seitseman-veljesta-fi
      roles:
        translator: {type: person, id: lauren, name: "Laurén, Per Åke"}
    - id: sju-broder-diktonius
      language: sv
      translation_of: seitseman-veljesta-fi
      roles:
        translator: {type: person, id: diktonius, name: "Diktonius, Elmer", dates: 1896-1961}
    - id: sju-broder-illustrated
      language: sv
      translation_of: seitseman-veljesta-fi
      roles:
        translator: diktonius
        illustrator: {type: person, id: collin, name: "Collin, Marcus", dates: 1882-1966}
    - id: sju-broder-warburton
      language: sv
      translation_of: seitseman-veljesta-fi
      roles:
        translator: {type: person, id: warburton, name: "Warburton, Thomas"}
    - id: de-sju-broderna
      language: sv
      translation_of: seitseman-veljesta-fi
      roles:
        translator: {type: person, id: rosten, name: "Rostén, Eino"}
    - id: seven-brothers
      language: en
      translation_of: seitseman-veljesta-fi
      roles:
        translator: {type: person, id: matson, name: "Matson, Alex"}

# A work about a person and about another work

- type: work
  id: aleksis-kivi-elama-ja-teokset
  title: Aleksis Kivi
  created_by: {type: person, id: tarkiainen, name: "Tarkiainen, Viljo", dates: 1879-1951}
  subject: [kivi, seitseman-veljesta]
  realized_through:
    id: aleksis-kivi-elama-fi
    language: fi
    embodied_in:
      - id: tarkiainen-1915
        title: Aleksis Kivi
        other_title_information: elämä ja teokset
        place: Porvoo
        publisher: WSOY
        date: 1915

# A trilogy

- type: work
  id: lord-of-the-rings
  title: The lord of the rings
  created_by: {type: person, id: tolkien, name: "Tolkien, J. R. R.", dates: 1892-1973}
  successor_of: hobbit
  has_part:
    - id: fellowship-of-the-ring
      title: The fellowship of the ring
      created_by: tolkien
      realized_through:
        id: fellowship-en
        language: en
        embodied_in:
          - {id: fellowship-1954, title: The fellowship of the ring, place: London, publisher: George Allen & Unwin, date: 1954}
    - id: two-towers
      title: The two towers
      created_by: tolkien
      successor_of: fellowship-of-the-ring
      realized_through:
        id: two-towers-en
        language: en
        embodied_in:
          - {id: two-towers-1954, title: The two towers, place: London, publisher: George Allen & Unwin, date: 1954}
    - id: return-of-the-king
      title: The return of the king
      created_by: tolkien
      successor_of: two-towers
      realized_through:
        id: return-en
        language: en
        embodied_in:
          - {id: return-1955, title: The return of the king, place: London, publisher: George Allen & Unwin, date: 1955}

# One volume embodies all three.
- type: manifestation
  id: lord-of-the-rings-1968
  title: The lord of the rings
  place: London
  publisher: George Allen & Unwin
  date: 1968
  embodiment_of: [fellowship-en, two-towers-en, return-en]

- type: work
  id: hobbit
  title: The hobbit
  created_by: tolkien
  realized_through:
    - id: hobbit-first
      language: en
      embodied_in:
        - {id: hobbit-1937, title: The hobbit, place: London, publisher: George Allen & Unwin, date: 1937}
    - id: hobbit-revised
      language: en
      distinguishing_characteristic: second edition
      revision_of: hobbit-first
      embodied_in:
        - {id: hobbit-1951, title: The hobbit, edition: 2nd edition, place: London, publisher: George Allen & Unwin, date: 1951}

# A pseudonym

- type: work
  id: giants-bread
  title: Giant's bread
  created_by: westmacott
  realized_through:
    id: giants-bread-en
    language: en
    embodied_in:
      - {id: giants-bread-1930, title: Giant's bread, place: London, publisher: Collins, date: 1930}

- type: work
  id: absent-in-the-spring
  title: Absent in the spring
  created_by: westmacott
  realized_through:
    id: absent-in-the-spring-en
    language: en
    embodied_in:
      - {id: absent-1944, title: Absent in the spring, place: London, publisher: Collins, date: 1944}

# A facsimile: both editions of Töllinmäki are MARC records.

- type: manifestation
  id: EX_0040
  reproduction_of: EX_0039

# A bound-with: the library has had its copies of two plays bound as one volume.

- type: work
  id: nummisuutarit
  title: Nummisuutarit
  form: play
  created_by: kivi
  realized_through:
    id: nummisuutarit-fi
    language: fi
    embodied_in:
      - id: nummisuutarit-1864
        title: Nummisuutarit
        place: Helsinki
        date: 1864
        exemplified_by:
          - {id: nummisuutarit-copy, identifier: R 1864/1a, owned_by: example-library}

- type: work
  id: kullervo
  title: Kullervo
  form: play
  created_by: kivi
  adaptation_of: {type: work, id: kalevala, title: Kalevala}
  realized_through:
    id: kullervo-fi
    language: fi
    embodied_in:
      - id: kullervo-1864
        title: Kullervo
        place: Helsinki
        date: 1864
        exemplified_by:
          - id: kullervo-copy
            identifier: R 1864/1b
            owned_by: example-library
            note_on_copy: Bound with Nummisuutarit.
            reconfiguration_of: nummisuutarit-copy
