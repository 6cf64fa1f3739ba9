// Package version names the release.
package version

// Number is the version that the commands and get-info report.
const Number = "0.2.0"
