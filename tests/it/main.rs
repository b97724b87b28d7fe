//! The integration tests, in one binary so that they link once.

#![cfg(feature = "cli")]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod archives;
mod authorities;
mod carriers;
mod collocation;
mod command;
mod crosswalks;
mod dumps;
mod entity_files;
mod faults;
mod fixture;
mod grouping;
mod harvest;
mod histories;
mod http;
mod isbd_text;
mod lasting_iris;
mod layers;
mod manual;
mod marc_mapping;
mod marc_reading;
mod memory;
mod messages;
mod model_shapes;
mod other_systems;
mod pages;
mod privacy;
mod profiles;
mod protocol;
mod push;
mod queries;
mod real_data;
mod reconcile;
mod release;
mod released;
mod report_and_diff;
mod sample;
mod shacl;
mod sparql_suite;
mod tables;
mod unimarc;
mod vocabulary;
mod w3c;
