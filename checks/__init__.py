"""Rules in SQL, and the Great Expectations suites that decide what is published."""
