//! Finds a student's row in a gradebook.

use rustc_hash::FxHashMap;

use super::layout::{Layout, participant};
use super::table::Record;
use crate::grade::roster::{Platform, Student, folded, without_leading_zeros};
use crate::source::text;
use crate::support::Ordered;

pub enum Found {
    ById(usize),
    ByName(usize),
    /// The lines of the rows that fit equally well.
    Several(Vec<usize>),
    Nowhere,
}

/// The positions of the records that have some text.
#[derive(Default)]
struct Index(FxHashMap<String, Vec<usize>>);

impl Index {
    fn add(&mut self, text: String, record: usize) {
        if text.is_empty() {
            return;
        }
        let records = self.0.entry(text).or_default();
        if records.last() != Some(&record) {
            records.push(record);
        }
    }

    fn get(&self, text: &str) -> &[usize] {
        self.0.get(text).map_or(&[], Vec::as_slice)
    }
}

pub struct Finder<'a> {
    records: &'a [Record],
    layout: &'a Layout,
    by_id: Index,
    by_key: Index,
    by_name: Index,
    /// A Canvas quiz glues the name to the id, so a name that ends in a digit hides where the id begins.
    by_name_and_id: Index,
}

impl<'a> Finder<'a> {
    pub fn new(records: &'a [Record], layout: &'a Layout) -> Self {
        let [mut by_id, mut by_key, mut by_name, mut by_name_and_id] = std::array::from_fn(|_| Index::default());
        for &position in &layout.students {
            let record = &records[position];
            let name = layout.names.iter().map(|&column| record.get(column)).collect::<Vec<_>>().join(" ");
            by_name.add(in_any_order(&name), position);
            by_name.add(folded(&name), position);

            if let Some(cell) = layout.id.map(|column| record.get(column)) {
                let number = participant(cell).filter(|_| layout.platform == Some(Platform::Moodle));
                let id = comparable(number.map_or(cell, |(_, number)| number));
                by_name_and_id.add(folded(&name) + &id, position);
                by_id.add(id, position);
            }
            for &column in &layout.keys {
                let key = comparable(record.get(column));
                if let Some((login, _)) = key.split_once('@') {
                    by_key.add(login.into(), position);
                }
                by_key.add(key, position);
            }
        }
        Finder { records, layout, by_id, by_key, by_name, by_name_and_id }
    }

    pub fn find(&self, student: &Student) -> Found {
        if let Some(id) = student.settled_id.as_deref().map(comparable) {
            return self.first_of(&[self.by_id.get(&id), self.by_key.get(&id)], Found::ById);
        }

        let id = comparable(student.id.as_deref().unwrap_or_default());
        let name = student.full_name.as_deref().unwrap_or_default();
        match student.platform {
            // Where both sides have the platform's id, a missing id means a missing student, whatever the names.
            platform if platform == self.layout.platform && self.layout.id.is_some() => {
                let glued = if platform == Some(Platform::Canvas) {
                    self.by_name_and_id.get(&(folded(name) + &id))
                } else {
                    &[]
                };
                self.first_of(&[glued, self.by_longer_username(student), self.by_id.get(&id)], Found::ById)
            }
            Some(Platform::Blackboard | Platform::Gradescope) => {
                let email = comparable(student.email.as_deref().unwrap_or_default());
                self.by_key_or_name(&[self.by_key.get(&id), self.by_key.get(&email)], name)
            }
            // The number in Brightspace's download is its own, and only at some sites the gradebook's too.
            Some(Platform::Brightspace) if self.layout.names.is_empty() => {
                self.first_of(&[self.by_key.get(&id)], Found::ById)
            }
            Some(Platform::Brightspace) => {
                let mut both = self.named(name).to_vec();
                both.retain(|record| self.by_key.get(&id).contains(record));
                self.by_key_or_name(&[&both], name)
            }
            Some(Platform::Canvas | Platform::Moodle) => self.by_key_or_name(&[], name),
            None => {
                let own = student.name.rsplit('/').next().unwrap_or_default();
                self.by_key_or_name(&[self.by_key.get(&comparable(own)), self.by_id.get(&comparable(own))], own)
            }
        }
    }

    /// Without a receipt, nothing tells whether `HW_j_doe` is `doe` or `j_doe`. The gradebook does.
    fn by_longer_username(&self, student: &Student) -> &[usize] {
        if student.platform != Some(Platform::Blackboard) || student.full_name.is_some() {
            return &[];
        }
        let endings = student.name.match_indices('_').map(|(at, _)| &student.name[at + 1..]);
        let mut found = endings.filter(|ending| Some(ending.len()) >= student.id.as_ref().map(String::len));
        found.find_map(|ending| self.by_id.0.get(&comparable(ending))).map_or(&[], Vec::as_slice)
    }

    fn named(&self, name: &str) -> &[usize] {
        match self.by_name.get(&in_any_order(name)) {
            [] => self.by_name.get(&folded(name)),
            found => found,
        }
    }

    fn by_key_or_name(&self, by_keys: &[&[usize]], name: &str) -> Found {
        match self.first_of(by_keys, Found::ById) {
            Found::Nowhere => self.first_of(&[self.named(name)], Found::ByName),
            found => found,
        }
    }

    /// The first of some searches that found anything.
    fn first_of(&self, searches: &[&[usize]], found: fn(usize) -> Found) -> Found {
        match searches.iter().find(|records| !records.is_empty()) {
            None => Found::Nowhere,
            Some([only]) => found(*only),
            Some(several) => Found::Several(several.iter().map(|&record| self.records[record].line).collect()),
        }
    }
}

/// An id without Brightspace's `#`, and without what a spreadsheet does to numbers.
fn comparable(id: &str) -> String {
    let id = id.trim_start_matches(['#', '\'', '=']).trim_matches('"');
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|decimals| id.strip_suffix(decimals)).unwrap_or(id);
    if text::is_digits(whole) { without_leading_zeros(whole).into() } else { text::nfc(id).to_lowercase() }
}

/// The same for `Last, First` and `First Last`.
fn in_any_order(name: &str) -> String {
    let mut words: Vec<String> = name.split(|c: char| c.is_whitespace() || ",_".contains(c)).map(folded).collect();
    words.retain(|word| !word.is_empty());
    words.order();
    words.join(" ")
}
