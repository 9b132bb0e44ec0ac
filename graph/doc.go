// Package graph holds explicit directed graphs and reads and writes their files.
package graph
