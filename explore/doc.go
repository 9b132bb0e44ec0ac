// Package explore defines the implicit graph that all of Lasso's searches run on.
package explore
