--  GNAT's modular counterparts of the predefined integer types.
package System.Unsigned_Types with Pure, SPARK_Mode, Always_Terminates is
   type Short_Short_Unsigned is mod 2**8;

   function Shift_Left (Value : Short_Short_Unsigned; Amount : Natural)
       return Short_Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Short_Short_Unsigned; Amount : Natural)
       return Short_Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Short_Short_Unsigned; Amount : Natural)
       return Short_Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Short_Short_Unsigned; Amount : Natural)
       return Short_Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Short_Short_Unsigned; Amount : Natural)
       return Short_Short_Unsigned with
     Import,
     Convention => Intrinsic;

   type Short_Unsigned is mod 2**16;

   function Shift_Left (Value : Short_Unsigned; Amount : Natural) return Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Short_Unsigned; Amount : Natural) return Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Short_Unsigned; Amount : Natural)
       return Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Short_Unsigned; Amount : Natural) return Short_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Short_Unsigned; Amount : Natural) return Short_Unsigned with
     Import,
     Convention => Intrinsic;

   type Unsigned is mod 2**32;

   function Shift_Left (Value : Unsigned; Amount : Natural) return Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Unsigned; Amount : Natural) return Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Unsigned; Amount : Natural) return Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Unsigned; Amount : Natural) return Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Unsigned; Amount : Natural) return Unsigned with
     Import,
     Convention => Intrinsic;

   type Long_Unsigned is mod 2**64;

   function Shift_Left (Value : Long_Unsigned; Amount : Natural) return Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Long_Unsigned; Amount : Natural) return Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Long_Unsigned; Amount : Natural)
       return Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Long_Unsigned; Amount : Natural) return Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Long_Unsigned; Amount : Natural) return Long_Unsigned with
     Import,
     Convention => Intrinsic;

   type Long_Long_Unsigned is mod 2**64;

   function Shift_Left (Value : Long_Long_Unsigned; Amount : Natural) return Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   type Long_Long_Long_Unsigned is mod 2**128;

   function Shift_Left (Value : Long_Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right (Value : Long_Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Shift_Right_Arithmetic (Value : Long_Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Left (Value : Long_Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;

   function Rotate_Right (Value : Long_Long_Long_Unsigned; Amount : Natural)
       return Long_Long_Long_Unsigned with
     Import,
     Convention => Intrinsic;
end System.Unsigned_Types;
