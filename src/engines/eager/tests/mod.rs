mod products;
mod theories;
mod words;
