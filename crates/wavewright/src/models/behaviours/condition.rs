use std::fmt;

use serde::Deserialize;

/// The type of a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FactKind {
    /// True or false.
    Flag,
    /// Any number.
    Number,
}

impl fmt::Display for FactKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Flag => "a flag",
            Self::Number => "a number",
        })
    }
}

/// What a fact is, for one NPC at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// True or false.
    Flag(bool),
    /// Any number.
    Number(f32),
}

impl Value {
    /// Its type.
    pub fn kind(self) -> FactKind {
        match self {
            Self::Flag(_) => FactKind::Flag,
            Self::Number(_) => FactKind::Number,
        }
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<f32> for Value {
    fn from(number: f32) -> Self {
        Self::Number(number)
    }
}

/// When a block may run. It prints as a phrase: "alerted and distance < 2".
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[non_exhaustive]
pub enum Condition {
    /// At any time.
    #[default]
    Always,
    /// While this flag is set.
    Is(String),
    /// While this number is under a limit.
    Below(String, f32),
    /// While this number is over a limit.
    Above(String, f32),
    /// While that does not hold.
    Not(Box<Condition>),
    /// While all of those do.
    All(Vec<Condition>),
    /// While one of those does.
    Any(Vec<Condition>),
}

/// One look at a fact. A flag has no limit.
#[derive(Clone, Copy)]
pub(super) struct Test<'a> {
    pub fact: &'a str,
    pub limit: Option<f32>,
}

impl Condition {
    /// Whether it holds for the values that `fact` gives. A test of a value of the wrong type fails.
    pub fn holds(&self, mut fact: impl FnMut(&str) -> Value) -> bool {
        self.judge(&mut |name| Some(fact(name)), &|_| 0.0, 1.0) == Some(true)
    }

    /// `None` if it depends on a fact that is not known. Limits give way by their fact's `slack`,
    /// in favour of the condition if `favour` is 1.
    pub(super) fn judge(
        &self,
        fact: &mut dyn FnMut(&str) -> Option<Value>,
        slack: &dyn Fn(&str) -> f32,
        favour: f32,
    ) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::Always => return Some(true),
            Self::Is(name) => return Some(fact(name)? == Value::Flag(true)),
            Self::Below(name, limit) => {
                return Some(
                    matches!(fact(name)?, Value::Number(number) if number < limit + favour * slack(name)),
                );
            }
            Self::Above(name, limit) => {
                return Some(
                    matches!(fact(name)?, Value::Number(number) if number > limit - favour * slack(name)),
                );
            }
            Self::Not(inner) => return inner.judge(fact, slack, -favour).map(|holds| !holds),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut verdict = Some(!decisive);
        for part in parts {
            match part.judge(fact, slack, favour) {
                Some(holds) if holds == decisive => return Some(decisive),
                Some(_) => {}
                None => verdict = None,
            }
        }
        verdict
    }

    pub(super) fn tests(&self) -> Vec<Test<'_>> {
        match self {
            Self::Always => Vec::new(),
            Self::Is(fact) => vec![Test { fact, limit: None }],
            Self::Below(fact, limit) | Self::Above(fact, limit) => {
                vec![Test { fact, limit: Some(*limit) }]
            }
            Self::Not(inner) => inner.tests(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::tests).collect(),
        }
    }

    fn bracketed(&self) -> String {
        if matches!(self, Self::All(_) | Self::Any(_)) {
            format!("({self})")
        } else {
            self.to_string()
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let joined =
            |parts: &[Self], word| parts.iter().map(Self::bracketed).collect::<Vec<_>>().join(word);
        match self {
            Self::Always => f.write_str("always"),
            Self::Is(fact) => f.write_str(fact),
            Self::Below(fact, limit) => write!(f, "{fact} < {limit}"),
            Self::Above(fact, limit) => write!(f, "{fact} > {limit}"),
            Self::Not(inner) => write!(f, "not {}", inner.bracketed()),
            Self::All(parts) => f.write_str(&joined(parts, " and ")),
            Self::Any(parts) => f.write_str(&joined(parts, " or ")),
        }
    }
}
