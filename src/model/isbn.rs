//! International Standard Book Numbers.

/// The ISBN-13 of a valid ISBN of 10 or 13 digits, however it is hyphenated or qualified.
pub(crate) fn isbn13(text: &str) -> Option<String> {
    let (number, _) = split(text);
    let mut digits: Vec<u32> = number
        .chars()
        .filter_map(|c| {
            if matches!(c, 'X' | 'x') {
                Some(10)
            } else {
                c.to_digit(10)
            }
        })
        .collect();
    // A Standard Book Number from before 1974 is an ISBN less its leading zero.
    if digits.len() == 9 {
        digits.insert(0, 0);
    }
    let (&check, body) = digits.split_last()?;
    let body = match body.len() {
        _ if body.contains(&10) => return None,
        9 if digits
            .iter()
            .zip((1..=10).rev())
            .map(|(d, w)| d * w)
            .sum::<u32>()
            % 11
            == 0 =>
        {
            [&[9, 7, 8], body].concat()
        }
        12 if matches!(body, [9, 7, 8 | 9, ..]) && check_digit(body) == check => body.to_vec(),
        _ => return None,
    };
    body.iter()
        .chain([&check_digit(&body)])
        .map(|&digit| char::from_digit(digit, 10))
        .collect()
}

/// Splits "951-1-09512-3 (hft.)" into the number and what follows it.
pub(crate) fn split(text: &str) -> (&str, &str) {
    let text = text
        .strip_prefix("ISBN")
        .map_or(text, |rest| rest.trim_start_matches([':', ' ']));
    let (mut digits, mut end) = (0, 0);
    for (at, c) in text.char_indices() {
        match c {
            '0'..='9' | 'X' | 'x' => (digits, end) = (digits + 1, at + 1),
            '-' | '‐' | '‑' | '–' => {}
            // Spaces may divide the parts of a number, but a whole one ends at a space.
            ' ' if digits < 10
                || digits < 13 && text.starts_with("97") && text[..at].contains(' ') => {}
            _ => break,
        }
    }
    (&text[..end], text[end..].trim())
}

fn check_digit(body: &[u32]) -> u32 {
    let sum: u32 = body
        .iter()
        .zip([1, 3].iter().cycle())
        .map(|(d, w)| d * w)
        .sum();
    (10 - sum % 10) % 10
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_isbn_13() {
        for text in [
            "0306406152",
            "0-306-40615-2 (pbk.)",
            "0306406152 2 v.",
            "306406152",
            "ISBN 978 0 306 40615 7",
            "9780306406157",
        ] {
            assert_eq!(isbn13(text).as_deref(), Some("9780306406157"), "{text}");
        }
        assert_eq!(isbn13("080442957x").as_deref(), Some("9780804429573"));
    }

    #[test]
    fn a_wrong_check_digit_or_length_gives_none() {
        for text in [
            "0306406153",
            "9780306406158",
            "1234",
            "",
            "9.78951E+12",
            "4006381333931",
        ] {
            assert_eq!(isbn13(text), None, "{text}");
        }
    }
}
