//! Writes a rule as a file that people will read and edit.

use toml_edit::{DocumentMut, InlineTable, Item, Table, Value};

use super::Rule;

impl Rule {
    pub fn to_toml(&self) -> String {
        let written = toml::to_string(self).ok().and_then(|text| text.parse::<DocumentMut>().ok());
        let mut document = written.unwrap_or_default();
        tidy(document.as_table_mut());
        if let Some(conditions) = document.get_mut("where").and_then(Item::as_table_mut) {
            for (_, condition) in conditions.iter_mut().filter(|(_, item)| item.is_table()) {
                let table = std::mem::take(condition).into_table().map(Table::into_inline_table);
                *condition = Item::Value(table.unwrap_or_else(|_| InlineTable::new()).into());
            }
            conditions.set_implicit(false);
            conditions.fmt();
        }
        document.to_string()
    }
}

/// Leaves out what is empty or off, and sets Java in literal blocks, where it needs no escapes.
fn tidy(table: &mut Table) {
    table.retain(|key, item| {
        match item {
            Item::Table(inner) => tidy(inner),
            Item::ArrayOfTables(tables) => tables.iter_mut().for_each(tidy),
            Item::Value(value) if matches!(key, "java" | "fires" | "silent") => {
                let block = value.as_str().and_then(literal_block);
                *value = block.unwrap_or_else(|| value.clone());
            }
            _ => {}
        }
        let is_off = item.as_bool() == Some(false) && !matches!(key, "local" | "hard_coded");
        !is_off && !item.as_array().is_some_and(|it| it.is_empty()) && !item.as_table().is_some_and(Table::is_empty)
    });
}

fn literal_block(text: &str) -> Option<Value> {
    format!("'''\n{text}'''").parse::<Value>().ok().filter(|value| value.as_str() == Some(text))
}
