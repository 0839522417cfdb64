//! What an import was unsure of.

use crate::base::list_some;

/// The most models that one text names.
const MOST_LISTED: usize = 6;

struct Doubt {
    models: Vec<String>,
    text: String,
}

#[derive(Default)]
pub(super) struct Doubts(Vec<Doubt>);

impl Doubts {
    /// One about some `models`, which `text` gets as a list. Nothing is added if there are none.
    pub fn add<'a>(
        &mut self,
        models: impl IntoIterator<Item = &'a str>,
        text: impl FnOnce(String) -> String,
    ) {
        let models: Vec<String> = models.into_iter().map(str::to_owned).collect();
        if !models.is_empty() {
            let text = text(listed(models.iter().map(String::as_str)));
            self.0.push(Doubt { models, text });
        }
    }

    pub fn add_about_the_kit(&mut self, text: String) {
        self.0.push(Doubt { models: Vec::new(), text });
    }

    pub fn keep_those_about(&mut self, models: &[&str]) {
        self.0.retain(|doubt| doubt.models.iter().any(|name| models.contains(&name.as_str())));
    }

    pub fn texts(self) -> impl Iterator<Item = String> {
        self.0.into_iter().map(|doubt| doubt.text)
    }
}

pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().map(str::to_owned).collect();
    list_some(names.into_iter(), MOST_LISTED)
}
