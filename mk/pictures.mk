# The pictures in the README and the manual, which are kept in git.

SCREENSHOT = $(PYTHON) tools/browser.py

.PHONY: images
images: web ## draw the pictures in docs/images again; needs matplotlib, selenium and Chromium
	@mkdir -p build/images docs/images
	sh tools/faultline curve --kernel --policy fifo,lru,opt --output docs/images/belady.png \
		"1 2 3 4 1 2 5 1 2 3 4 5"
	sh tools/faultline report --output build/images/string.html "1w 2 3w 4 1 2w 5 1 2 3 4 5"
	$(SCREENSHOT) 'build/images/string.html#6' docs/images/report-string.png
	sh tools/faultline report --output build/images/program.html --frames 32 --run sort 64
	$(SCREENSHOT) build/images/program.html docs/images/report-program.png
	$(SCREENSHOT) '$(WEB_PAGE)#policy=fifo&versus=lru&refs=7+0+1+2+0+3+0+4+2+3+0+3+2+1+2+0+1+7+0+1' \
		docs/images/web.png
	$(SCREENSHOT) '$(WEB_PAGE)#mode=terminal' docs/images/thrashing.png thrashing-scene 36
