/// Writes a `with_…` builder method for each public field of a `#[non_exhaustive]` options struct.
macro_rules! setters {
    ($options:ty { $($method:ident => $field:ident: $kind:ty),+ $(,)? }) => {
        impl $options {
            $(
                #[doc = concat!("Sets the field `", stringify!($field), "`.")]
                #[must_use]
                pub fn $method(mut self, $field: $kind) -> Self {
                    self.$field = $field;
                    self
                }
            )+
        }
    };
}

pub(crate) use setters;
