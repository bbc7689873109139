//! The nearest name to a misspelt one.

use std::fmt::Display;

use tenon_name::Name;

/// The candidate that is the fewest slips away from `wanted`, if any is near enough to have been meant. Ties go to
/// the earlier candidate.
pub fn nearest(wanted: Name, candidates: impl IntoIterator<Item = Name>) -> Option<Name> {
    let text = wanted.as_str().to_lowercase();
    let length = text.chars().count();
    // Any one letter is a slip away from any other, so for those only the case may differ.
    let limit = if length < 2 { 0 } else { (length / 3).clamp(1, 4) };
    let distance = |candidate: Name| {
        let other = candidate.as_str().to_lowercase();
        let comparable = length <= 200 && other.chars().count().abs_diff(length) <= limit;
        comparable.then(|| strsim::osa_distance(&text, &other)).filter(|distance| *distance <= limit)
    };
    let others = candidates.into_iter().filter(|candidate| *candidate != wanted);
    let near = others.filter_map(|candidate| Some((distance(candidate)?, candidate)));
    near.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// A name between backticks, unless it brings its own.
pub fn quoted(name: impl Display) -> String {
    let written = name.to_string();
    if written.contains('`') { written } else { format!("`{written}`") }
}

pub fn did_you_mean(name: impl Display) -> String {
    format!("did you mean {}?", quoted(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn suggestion(wanted: &str, candidates: &[&str]) -> Option<&'static str> {
        nearest(Name::new(wanted), candidates.iter().map(|text| Name::new(text))).map(Name::as_str)
    }

    #[test]
    fn slips_are_forgiven_and_other_words_are_not() {
        assert_eq!(suggestion("pont", &["S", "points", "point"]), Some("point"));
        assert_eq!(suggestion("widht", &["height", "width"]), Some("width"));
        assert_eq!(suggestion("s", &["x", "S"]), Some("S"));
        assert_eq!(suggestion("y", &["x"]), None);
        assert_eq!(suggestion("colour", &["point"]), None);
    }
}
