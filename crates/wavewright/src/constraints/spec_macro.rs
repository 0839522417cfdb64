/// Writes `ConstraintSpec`, and all that has an arm for each of its variants, from one table.
///
/// An entry is the variant, what a panel calls it, its fields, and the constraint that it makes. A
/// field has a type, a label, a hint and a first value, in which the name before the table stands
/// for some tile.
macro_rules! constraint_specs {
    (|$tile:ident| $(
        #[doc = $about:literal]
        $(#[serde($($serde:tt)*)])*
        $(#[deprecated(note = $instead:literal)])?
        $(#[non_exhaustive] $(@$sealed:tt)?)?
        $name:ident $label:literal
        $(($($place:ident: $place_kind:ty, $place_label:literal, $place_hint:literal = $place_first:expr;)+))?
        $({$(
            $(#[serde($($field_serde:tt)*)])?
            $field:ident: $field_kind:ty, $field_label:literal, $field_hint:literal = $field_first:expr;
        )+})?
        => $constraint:expr;
    )+) => {
        /// A constraint as plain data, which a tileset or a recipe can hold and a panel can
        /// edit. It is parsed from, and prints as, its RON.
        ///
        /// ```
        /// use wavewright::tiles::constraints::ConstraintSpec;
        ///
        /// let water: ConstraintSpec = r#"Count(of: "water", least: "10%")"#.parse()?;
        /// assert_eq!(water.picks().next(), Some(&"water".into()));
        /// # Ok::<(), wavewright::InputError>(())
        /// ```
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
        #[non_exhaustive]
        #[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::constraints::spec")]
        pub enum ConstraintSpec {$(
            #[doc = $about]
            $(#[serde($($serde)*)])*
            $(#[deprecated(note = $instead)])?
            $(#[non_exhaustive] $($sealed)?)?
            $name
            $(($(#[doc = $place_hint] $place_kind,)+))?
            $({$(#[doc = $field_hint] $(#[serde($($field_serde)*)])? $field: $field_kind,)+})?,
        )+
            /// A game's own constraint: its name in a [`ConstraintRegistry`](super::ConstraintRegistry),
            /// and its values.
            Custom(String, CustomSpec),
        }

        #[derive(serde::Deserialize)]
        #[serde(remote = "ConstraintSpec", rename = "ConstraintSpec", deny_unknown_fields)]
        #[allow(dead_code, reason = "it only tells serde the shape of the other")]
        enum AsWritten {$(
            $(#[serde($($serde)*)])*
            $name
            $(($($place_kind,)+))?
            $({$($(#[serde($($field_serde)*)])? $field: $field_kind,)+})?,
        )+
            Custom(String, CustomSpec),
        }

        impl ConstraintSpec {
            /// One of each kind, about `tile`, for an editor to start from.
            pub fn examples($tile: &Pick) -> Vec<Self> {
                vec![$(Self::$name $(($($place_first,)+))? $({$($field: $field_first,)+})?,)+]
            }

            /// What a panel calls its kind.
            pub fn label(&self) -> &'static str {
                match self {$(Self::$name { .. } => $label,)+ Self::Custom(..) => "Custom"}
            }

            /// What its kind does, in a sentence.
            pub fn about(&self) -> &'static str {
                match self {$(Self::$name { .. } => $about.trim_ascii(),)+ Self::Custom(..) => "A constraint of the game's own."}
            }

            /// Its fields, to be shown or edited.
            pub fn fields(&mut self) -> Vec<Field<'_>> {
                match self {$(
                    Self::$name $(($($place,)+))? $({$($field,)+})? => vec![
                        $($(Field { label: $place_label, hint: $place_hint, value: $place.into() },)+)?
                        $($(Field { label: $field_label, hint: $field_hint, value: $field.into() },)+)?
                    ],
                )+
                    Self::Custom(..) => Vec::new(),
                }
            }

            /// The tiles that it names.
            pub fn picks(&self) -> impl Iterator<Item = &Pick> {
                let picks: Vec<Vec<&Pick>> = match self {$(
                    Self::$name $(($($place,)+))? $({$($field,)+})? => {
                        vec![$($($place.picks(),)+)? $($($field.picks(),)+)?]
                    }
                )+
                    Self::Custom(..) => Vec::new(),
                };
                picks.into_iter().flatten()
            }

            /// Adds the constraint to a list. A game's own needs
            /// [`ConstraintRegistry::add_to`](super::ConstraintRegistry::add_to) instead.
            ///
            /// # Errors
            /// If it is a border with both `of` and `facing`, or neither.
            pub fn add_to(&self, all: &mut Constraints) -> Result<(), InputError> {
                match self.clone() {$(
                    Self::$name $(($($place,)+))? $({$($field,)+})? => all.push($constraint),
                )+
                    Self::Custom(name, _) => all.push(Unregistered(name)),
                }
                Ok(())
            }
        }
    };
}

pub(super) use constraint_specs;
