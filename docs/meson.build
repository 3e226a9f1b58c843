executable('counter', 'examples/counter.c', dependencies: client, c_args: strict)
