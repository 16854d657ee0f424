use crate::data::DataTypes;
use crate::value::Value;
use crate::{Limit, Limits, Type};

/// As Haskell's `show` would. The type tells an empty string from an empty list.
pub fn print_value(
    _value: &Value,
    _ty: &Type,
    _data: &DataTypes,
    _limits: &Limits,
) -> Result<String, Limit> {
    todo!()
}
