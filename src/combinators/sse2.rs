//! The part of `wide::u8x16` that scanning uses. It stands on `safe_arch`, which compiles much faster
//! but is for x86 only.

use core::ops::{BitAnd, BitOr, Not, Sub};

use safe_arch::m128i;

#[derive(Clone, Copy)]
pub(super) struct Vector(m128i);

impl Vector {
    #[inline]
    pub fn from_array(bytes: [u8; 16]) -> Self {
        Self(safe_arch::load_unaligned_m128i(&bytes))
    }

    #[inline]
    pub fn splat(byte: u8) -> Self {
        Self::from_array([byte; 16])
    }

    #[inline]
    pub fn simd_eq(self, other: Self) -> Self {
        Self(safe_arch::cmp_eq_mask_i8_m128i(self.0, other.0))
    }

    /// SSE2 compares only signed bytes. With `high` moved to the largest of those, one comparison tests both ends.
    #[inline]
    pub fn within(self, low: u8, high: u8) -> Self {
        let moved = self - Self::splat(high.wrapping_sub(0x7F));
        let below = Self::splat(0x7E_u8.wrapping_sub(high - low));
        Self(safe_arch::cmp_gt_mask_i8_m128i(moved.0, below.0))
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(safe_arch::min_u8_m128i(self.0, other.0))
    }

    #[inline]
    pub fn to_bitmask(self) -> u32 {
        safe_arch::move_mask_i8_m128i(self.0) as u32
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident => $function:ident),+) => {$(
        impl $operator for Vector {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(safe_arch::$function(self.0, other.0))
            }
        }
    )+};
}

operators!(BitAnd::bitand => bitand_m128i, BitOr::bitor => bitor_m128i, Sub::sub => sub_i8_m128i);

impl Not for Vector {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(safe_arch::bitxor_m128i(self.0, Self::splat(0xFF).0))
    }
}
