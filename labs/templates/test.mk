# In a handout, the tests are the lab's own.

.PHONY: test
test: scripts $(CFLAGS_RECORD) ## install what is missing, and grade the lab
	@sh tools/setup run
	@sh tools/faultline grade
