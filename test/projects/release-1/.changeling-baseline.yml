# Known findings, which do not fail the gate. `changeling baseline` writes this file.
# Add `reason: …` to an entry to say why it is accepted. Reasons are kept; comments are not.
version: 1
findings:
  - expression: Book#add_page
    hash: 382c32a7ecade270e9fe5cd68391fa773c99d71de8606c8ac993325a919b806e
    file: lib/book.rb
    operator: variable/nil
    change: "@pages << page → @pages << nil"
    reason: Accepted in release 1.
  - expression: Book#initialize
    hash: 171a1954f547c59fd17720d6b30e897dcad6daf85044edcd967c3fe34d9b7f16
    file: lib/book.rb
    operator: array/fill
    change: "@pages = [] → @pages = [nil]"
  - expression: Book#thick?
    hash: 26169fac89a6026b483cc3c1f67a4752fd30942eb4e96ebc976af779976e05e9
    file: lib/book.rb
    operator: number/zero
    change: "@pages.size > 2 → @pages.size > 0"
  - expression: Book#thick?
    hash: 7ffcae20b9fd2eb5f9306f8fc4c13c97de0eb5d5690ef07d1de4661cc07fe170
    file: lib/book.rb
    operator: number/one
    change: "@pages.size > 2 → @pages.size > 1"
  - expression: Book#thick?
    hash: c237bf7ca3cfccd290d897b0dbcf72344627900b1f77e1bb15b002d01268bea4
    file: lib/book.rb
    operator: comparison/boundary
    change: "@pages.size > 2 → @pages.size >= 2"
  - expression: Book#thick?
    hash: f7478806ef3c38e86f8745a882828eca45a58f24e033f6ba4bbfe2df4592f1d7
    file: lib/book.rb
    operator: number/increment
    change: "@pages.size > 2 → @pages.size > 3"
  - expression: Bookshelf#capacity
    hash: 381c6f7515ff094b0e74f415cc509911a87e2e87a1dfe8225dbfd79a53c444fe
    file: lib/bookshelf.rb
    operator: number/one
    change: 40 → 1
  - expression: Bookshelf#capacity
    hash: 647e6dec5dd8ea8e816467357535763c5586708e7b105990fe7a73e52d9d4239
    file: lib/bookshelf.rb
    operator: def/empty
    change: remove 40
  - expression: Bookshelf#capacity
    hash: 6b499f4404839f709b5e58216896f78b71480efdd1d5ee0366358683706300a0
    file: lib/bookshelf.rb
    operator: number/increment
    change: 40 → 41
  - expression: Bookshelf#capacity
    hash: 7336e93ed3b794c00351a8779cb617ce04798ce4bd3e153d5d0687632b58253e
    file: lib/bookshelf.rb
    operator: number/zero
    change: 40 → 0
  - expression: Bookshelf#capacity
    hash: a2d47347460f59a6c3a2dea3c57f7edeabcf70f38891a5a8d8184e8762b058a7
    file: lib/bookshelf.rb
    operator: number/decrement
    change: 40 → 39
  - expression: Bookshelf#capacity
    hash: d9e3077d12a3bac36639727ce1fcde41bf47825f7a1c284dae0295ebee2ac9c6
    file: lib/bookshelf.rb
    operator: def/super
    change: 40 → super
  - expression: Bookshelf#capacity
    hash: daa3d5591f0c9b26cc55fa4b96eb9dfaeb246b92bbca359bda4d16f2c8ed02b2
    file: lib/bookshelf.rb
    operator: number/negate
    change: 40 → -40
  - expression: Bookshelf#capacity
    hash: f633d8a65ff7a180c3f21310466511dcd7eefe997d1721c1a11abf2d63c92d11
    file: lib/bookshelf.rb
    operator: def/raise
    change: 40 → raise
