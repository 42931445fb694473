//! The arguments of `link`.

use std::path::PathBuf;

use clap::Args;

use crate::grade::HintLevel;
use crate::source::text;

#[derive(Args)]
pub struct Link {
    /// A spec with a `submission`
    pub exercise: PathBuf,
    /// Where the playground is hosted
    #[arg(long, value_name = "URL", value_parser = site)]
    pub site: String,
    /// How much feedback gives away
    #[arg(long, default_value = "location")]
    pub hints: HintLevel,
    /// What the student is asked to do [default: the comment at the top of the exercise]
    #[arg(long, value_name = "TEXT")]
    pub task: Option<String>,
    /// Draw this automaton of the exercise beside the task
    #[arg(long, value_name = "NAME")]
    pub show: Vec<String>,
}

/// Without its query and fragment, so that any address of the playground will do.
fn site(written: &str) -> Result<String, String> {
    let rest = written.strip_prefix("https://").or(written.strip_prefix("http://")).unwrap_or_default();
    if rest.is_empty() || rest.contains(|c: char| c.is_whitespace() || text::is_unprintable(c)) {
        return Err("write an address such as https://example.org/autc/".into());
    }
    Ok(written.split(['?', '#']).next().unwrap_or(written).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_site_is_an_address_without_its_query() {
        assert_eq!(site("https://example.org/autc/?example=tour#doc=x").unwrap(), "https://example.org/autc/");
        for bad in ["example.org", "https://", "https://example.org/a b"] {
            assert!(site(bad).is_err());
        }
    }
}
