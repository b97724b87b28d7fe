# FRAD: an agent is known by names and identifiers, on which an agency bases access points by rules.

- type: agency
  id: example-cataloguing
  name: Example Library, cataloguing department
  applies:
    - {id: rda, identifier: rda, citation: Resource Description and Access}

- type: corporate_body
  id: example-library
  name: Example Library
  history: An imaginary library, which holds the copies in this sample.

# One person with two names, each the basis for an access point

- type: person
  id: kivi
  name: Kivi, Aleksis
  dates: 1834-1872
  place_of_birth: Nurmijärvi
  place_of_death: Tuusula
  language: fi
  occupation: [novelist, playwright]
  assigned:
    - {id: kivi-number, value: (FIN11)000068031, identifier_type: Finnish national authority number}
  appellation:
    - id: kivi-name
      name_string: Kivi, Aleksis
      basis_for:
        - id: kivi-authorized
          base_access_point: Kivi, Aleksis
          addition: 1834-1872
          designated_usage: authorized
          governed_by: rda
          created_by: example-cataloguing
    - id: stenvall-name
      name_string: Stenvall, Alexis
      later_name: kivi-name
      basis_for:
        - id: stenvall-variant
          base_access_point: Stenvall, Alexis
          addition: 1834-1872
          designated_usage: variant
          governed_by: rda
          created_by: example-cataloguing

# A pseudonym is a persona with works of its own.

- type: person
  id: christie
  name: Christie, Agatha
  dates: 1890-1976
  has_pseudonym:
    - {id: westmacott, name: "Westmacott, Mary"}

# A family, which is also the subject of a book in nonfiction.jsonl

- type: family
  id: bach-family
  name: Bach family
  field_of_activity: music
  has_member: bach
