// These are the names by which a test file declares its tests.

export const GROUP = /^[xf]?(describe|context|feature)$/;
export const TEST = /^([xf]?(it|specify|example|scenario)|its|test|should)$/;
/** In a group, these do nothing at load but keep a block for the group's own tests. */
export const SET_UP = /^(let!?|subject!?|before|after|around)$/;
/** The superclass of a test class, such as `Minitest::Test`. */
export const TEST_BASE = /(Test|TestCase|Spec)$/;
