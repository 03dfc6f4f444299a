# Finds source files, and passes over the strays that editors and other systems leave beside them.
# A stray's name starts with a dot, or has a space or one of these marks in it. The faultline
# command reads this line too.
STRAY_MARKS := ( .orig. .sync-conflict- _BACKUP_ _BASE_ _LOCAL_ _REMOTE_ _flymake. flycheck_ tempCodeRunner

is_stray = $(strip $(foreach mark,$(STRAY_MARKS),$(findstring $(mark),$(1))))

# $(call sources,mm/*.c lib/*.c). To make, a name with a space is two words, and neither fits the
# pattern.
sources = $(foreach pattern,$(1), \
	$(foreach file,$(sort $(filter $(subst *,%,$(pattern)),$(wildcard $(pattern)))), \
		$(if $(call is_stray,$(file)),,$(file))))
