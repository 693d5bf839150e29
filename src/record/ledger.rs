//! The water that really entered and left, by source, in `f64`.

use serde::{Deserialize, Serialize};

use super::thinned::Thinned;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct Account {
    pub name: String,
    pub in_m3: f64,
    pub out_m3: f64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Ledger {
    /// m³
    pub initial: f64,
    pub accounts: Vec<Account>,
    past: Thinned<LedgerRow>,
}

/// The accounts at one time (s).
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct LedgerRow {
    pub time: f64,
    /// In and out (m³) so far, for each account that was open by then.
    pub volumes: Vec<[f64; 2]>,
}

/// Rows times accounts. Beyond this, every other row is dropped.
const MAX_ENTRIES: usize = 50_000;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct Volumes {
    pub initial: f64,
    pub inflow: f64,
    pub outflow: f64,
    #[serde(rename = "final")]
    pub remaining: f64,
    /// The water that is unaccounted for, as a share of all that there has been.
    pub relative_error: f64,
}

impl LedgerRow {
    fn of(accounts: &[Account], time: f64) -> Self {
        Self { time, volumes: accounts.iter().map(|account| [account.in_m3, account.out_m3]).collect() }
    }
}

impl Ledger {
    /// For a model that starts with this much water (m³).
    pub fn new(initial: f64) -> Self {
        Self { initial, ..Self::default() }
    }

    /// Books a volume (m³): positive into the model, and negative out of it.
    pub fn book(&mut self, name: &str, volume: f64) {
        if volume == 0.0 {
            return;
        }
        let index = self.accounts.iter().position(|account| account.name == name).unwrap_or_else(|| {
            self.accounts.push(Account { name: name.to_owned(), in_m3: 0.0, out_m3: 0.0 });
            self.accounts.len() - 1
        });
        self.accounts[index].in_m3 += volume.max(0.0);
        self.accounts[index].out_m3 += (-volume).max(0.0);
    }

    /// Notes the accounts at the `time` (s) of a row of gauges.
    pub fn add_row(&mut self, time: f64) {
        self.past.offer(MAX_ENTRIES / self.accounts.len().max(1), || LedgerRow::of(&self.accounts, time));
    }

    /// The rows that were kept, ending with one for the present `time` (s).
    pub fn rows_until(&self, time: f64) -> impl Iterator<Item = LedgerRow> {
        self.past.rows.iter().filter(move |row| row.time < time).cloned().chain([LedgerRow::of(&self.accounts, time)])
    }

    /// The balance, given the volume (m³) that is on the terrain now.
    pub fn balance(&self, remaining: f64) -> Volumes {
        let (inflow, outflow) =
            self.accounts.iter().fold((0.0, 0.0), |sums, account| (sums.0 + account.in_m3, sums.1 + account.out_m3));
        let supplied = self.initial + inflow;
        let relative_error = if supplied > 0.0 { (remaining + outflow - supplied).abs() / supplied } else { 0.0 };
        Volumes { initial: self.initial, inflow, outflow, remaining, relative_error }
    }
}
