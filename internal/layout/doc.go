// Package layout holds the tests of the module as a whole: which package may
// import which, and that another module can use the public API.
package layout
