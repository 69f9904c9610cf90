"""Life-test files as people save them. Whatever could change the answer is never guessed."""
