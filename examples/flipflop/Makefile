LAZULI ?= lazuli
objects = signal.o gates.o main.o

flipflop: $(objects)
	$(LAZULI) link $^ -o $@

%.o: %.m
	$(LAZULI) compile $< --depfile $*.d

# An interface is written with its object, and keeps its time unless it changes.
%.t: %.o ;

# The first build needs to be told the order. After that the depfiles know.
gates.o: signal.t
main.o: signal.t gates.t
-include $(objects:.o=.d)

.PHONY: clean
clean:
	rm -f flipflop *.o *.t *.d
