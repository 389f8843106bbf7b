//! Several numbers worked on at once, as many as this processor can. Every width gives the same bits.

use std::ops::{Add, Div, Mul, Sub};

use glam::Vec4;

/// The most lanes of any kind.
pub const WIDEST: usize = 16;

pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    const COUNT: usize;
    fn splat(value: f32) -> Self;
    fn load(values: &[f32]) -> Self;
    fn store(self, values: &mut [f32]);
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
}

/// Work that can be done with lanes of any width. `run` must be `#[inline(always)]`, as must all that it calls, so
/// that it is compiled with the chosen instructions.
pub trait Job {
    fn run<L: Lanes>(self);
}

/// Does `job` with the widest lanes that this processor has.
pub fn run(job: impl Job) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has AVX-512.
        return unsafe { avx512::run(job) };
    } else if is_x86_feature_detected!("avx") {
        // SAFETY: the processor has AVX.
        return unsafe { avx::run(job) };
    }
    job.run::<Vec4>();
}

impl Lanes for Vec4 {
    const COUNT: usize = 4;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Vec4::splat(value)
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        Vec4::from_slice(values)
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        self.write_to_slice(values);
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Vec4::min(self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Vec4::max(self, other)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Vec4::sqrt(self)
    }
}

/// A module whose `run` does a job with one kind of x86 register.
macro_rules! x86_lanes {
    ($module:ident, $feature:literal, $register:ident, $count:literal, $splat:ident,
     $($trait:ident $operator:ident $instruction:ident),*; $($method:ident($($other:ident)?) $call:ident),*) => {
        #[cfg(target_arch = "x86_64")]
        mod $module {
            use std::arch::x86_64::*;

            use super::*;

            #[target_feature(enable = $feature)]
            pub fn run(job: impl Job) {
                job.run::<Wide>();
            }

            #[derive(Clone, Copy)]
            struct Wide($register);

            $(impl $trait for Wide {
                type Output = Self;

                #[inline(always)]
                fn $operator(self, other: Self) -> Self {
                    // SAFETY: only `run` can name this type, and it has the instruction.
                    Self(unsafe { $instruction(self.0, other.0) })
                }
            })*

            impl Lanes for Wide {
                const COUNT: usize = $count;

                #[inline(always)]
                fn splat(value: f32) -> Self {
                    // SAFETY: only `run` can name this type, and it has the instruction.
                    Self(unsafe { $splat(value) })
                }

                #[inline(always)]
                fn load(values: &[f32]) -> Self {
                    // SAFETY: the slice is as long as the register, and any bits make a register.
                    Self(unsafe { values[..$count].as_ptr().cast::<$register>().read_unaligned() })
                }

                #[inline(always)]
                fn store(self, values: &mut [f32]) {
                    // SAFETY: the slice is as long as the register, and any bits make floats.
                    unsafe { values[..$count].as_mut_ptr().cast::<$register>().write_unaligned(self.0) }
                }

                $(#[inline(always)]
                fn $method(self $(, $other: Self)?) -> Self {
                    // SAFETY: only `run` can name this type, and it has the instruction.
                    Self(unsafe { $call(self.0 $(, $other.0)?) })
                })*
            }
        }
    };
}

x86_lanes!(avx, "avx", __m256, 8, _mm256_set1_ps,
    Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps, Div div _mm256_div_ps;
    min(other) _mm256_min_ps, max(other) _mm256_max_ps, sqrt() _mm256_sqrt_ps);
x86_lanes!(avx512, "avx512f", __m512, 16, _mm512_set1_ps,
    Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps, Div div _mm512_div_ps;
    min(other) _mm512_min_ps, max(other) _mm512_max_ps, sqrt() _mm512_sqrt_ps);
