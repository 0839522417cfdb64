//! What counts as the weight of a tile or a block.

pub(crate) fn is_weight(weight: f64) -> bool {
    weight.is_finite() && weight >= 0.0
}

pub(crate) fn check_weight(owner: &str, weight: f64) -> Result<(), String> {
    if is_weight(weight) {
        return Ok(());
    }
    Err(format!("the weight of \"{owner}\" is {weight}, but must be a number from 0 up"))
}
