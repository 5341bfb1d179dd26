// Package syntax parses Unquery templates into trees, walks the trees and
// prints them. Most programs need only package unquery; this one is for tools
// such as formatters, linters and editors.
//
// A template is JSON whose keys and strings hold small languages of their own.
// The tree has one interface for each:
//
//	{ "total:items[]?qty>0": "$sum(price*qty)" }   a [Template]
//	   total                                       a [Key]
//	        :items[]                               a [Modifier]
//	                 qty>0                         a [Cond]
//	                          $sum(price*qty)      an [Expr]
//
// The tree records meaning, not spelling: comments, spaces and parentheses are
// dropped, and synonyms such as %x and $var(x) give the same node.
package syntax
