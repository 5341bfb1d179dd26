// Package langchain tests the lines of docs/avapchunk/langchaingo.md. It stands
// in this module because this one requires langchaingo.
package langchain
