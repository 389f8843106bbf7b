//! Every sample file loads, upright and unmirrored.
