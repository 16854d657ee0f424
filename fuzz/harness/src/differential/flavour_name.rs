//! A flavour in JSON, for `#[serde(with)]`.

use mplc_spec::Flavour;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};

pub fn serialize<S: Serializer>(flavour: &Flavour, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(flavour.name())
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Flavour, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
}

pub mod optional {
    use serde::Serialize;

    use super::*;

    pub fn serialize<S: Serializer>(
        flavour: &Option<Flavour>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        flavour.map(Flavour::name).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Flavour>, D::Error> {
        let name = Option::<String>::deserialize(deserializer)?;
        name.map(|name| name.parse().map_err(D::Error::custom)).transpose()
    }
}
