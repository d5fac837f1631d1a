// Package study is the plain data that the other packages hand to each other: the Settings that
// a user gave, the Configurations that they come to, each run's Result, the Schema that a results
// folder stores, and the InputError for what is refused.
//
// It computes no run and touches no file. Of the packages below it, it uses only types and limits.
package study
