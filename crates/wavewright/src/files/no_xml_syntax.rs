//! Stands in for the XML parser when the `xml` feature is off.

use super::{Element, needs_feature};
use crate::base::InputError;

pub(super) fn parse(_: &str, _allows_content: bool) -> Result<Element, InputError> {
    Err(needs_feature("XML reader", "xml"))
}

pub(super) fn root_name(_: &str) -> Option<String> {
    Default::default()
}
