//! Changes to a scenario, made on its keys. An entry of a list is found by its name, or by its number from 1.

use serde_json::{Value, json};

use super::schema::Keys;
use crate::error::nearest;

/// What is wrong, for the caller to place.
type Edited<T = ()> = Result<T, String>;

fn entry(list: &[Value], name: &str) -> Edited<usize> {
    let named = list.iter().position(|entry| entry["name"] == name);
    named
        .or(name.parse::<usize>().ok().filter(|number| (1..=list.len()).contains(number)).map(|number| number - 1))
        .ok_or_else(|| {
            let own =
                |(index, entry): (usize, &Value)| entry["name"].as_str().map_or((index + 1).to_string(), str::to_owned);
            let names: Vec<_> = list.iter().enumerate().take(50).map(own).collect();
            format!("the scenario has no entry `{name}` there. {}", nearest(name, &names))
        })
}

/// Rows of numbers are a value, not a list of things.
fn is_list(value: &Value) -> bool {
    value.as_array().is_some_and(|list| list.iter().all(Value::is_object))
}

/// What is under a key, which is made if it is missing.
fn inner<'a>(outer: &'a mut Value, key: &str) -> Edited<&'a mut Value> {
    if let Some(list) = outer.as_array().filter(|_| is_list(outer)) {
        let index = entry(list, key)?;
        return Ok(&mut outer[index]);
    }
    if !outer.is_object() {
        *outer = json!({});
    }
    Ok(&mut outer[key])
}

/// A table is merged, and any other value takes the place of what was there.
pub fn set(target: &mut Value, keys: &Keys) -> Edited {
    keys.iter().try_for_each(|(key, value)| {
        let own = inner(target, key)?;
        match value {
            Value::Object(keys) => return set(own, keys),
            _ => *own = value.clone(),
        }
        Ok(())
    })
}

/// `path` is such as "inflow.River.discharge".
pub fn set_one(target: &mut Value, path: &str, value: f64) -> Edited {
    // A whole number suits a key of either kind.
    *path.split('.').try_fold(target, inner)? =
        if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) };
    Ok(())
}

/// Each list gains these entries.
pub fn add(target: &mut Value, keys: &Keys) -> Edited {
    for (key, value) in keys {
        match (inner(target, key)?, value) {
            (own, Value::Object(keys)) if !own.is_array() => add(own, keys)?,
            (Value::Array(list), Value::Array(more)) => list.extend_from_slice(more),
            (own @ Value::Null, Value::Array(_)) => *own = value.clone(),
            _ => {
                return Err(format!(
                    "`{key}` is not a list of entries. Write [[option.add.{key}]] for one, or use `set`."
                ));
            }
        }
    }
    Ok(())
}

pub fn remove(target: &mut Value, path: &str) -> Edited {
    let (around, last) = path.rsplit_once('.').unwrap_or(("", path));
    match around.split('.').filter(|key| !key.is_empty()).try_fold(target, inner)? {
        Value::Array(list) => entry(list, last).map(|index| drop(list.remove(index))),
        Value::Object(table) if table.contains_key(last) => {
            table.remove(last);
            Ok(())
        }
        _ => Err(format!(
            "the scenario has no `{path}`. Write a key, or a list and an entry's name, as in \"levee.Old bank\"."
        )),
    }
}
