--  GNAT's thin binding to the streams of the C library. Nothing is known of what its subprograms do.

with System;

package Interfaces.C_Streams with Preelaborate is

   subtype chars is System.Address;
   subtype FILEs is System.Address;
   subtype voids is System.Address;
   subtype int is Integer;
   subtype long is Long_Integer;
   type size_t is mod 2**64;

   NULL_Stream : constant FILEs := System.Null_Address;

   EOF      : constant int with Import;
   SEEK_CUR : constant int with Import;
   SEEK_END : constant int with Import;
   SEEK_SET : constant int with Import;

   function stdin return FILEs with Import;
   function stdout return FILEs with Import;
   function stderr return FILEs with Import;

   function fopen (filename : chars; mode : chars) return FILEs with Import;
   function fclose (stream : FILEs) return int with Import;
   function fflush (stream : FILEs) return int with Import;
   function feof (stream : FILEs) return int with Import;
   function ferror (stream : FILEs) return int with Import;
   procedure clearerr (stream : FILEs) with Import;
   function fileno (stream : FILEs) return int with Import;

   function fgetc (stream : FILEs) return int with Import;
   function ungetc (c : int; stream : FILEs) return int with Import;
   function fputc (C : int; stream : FILEs) return int with Import;
   function fgets (strng : chars; n : int; stream : FILEs) return chars with Import;
   function fputs (Strng : chars; Stream : FILEs) return int with Import;
   function fread (buffer : voids; size : size_t; count : size_t; stream : FILEs) return size_t with Import;
   function fwrite (buffer : voids; size : size_t; count : size_t; stream : FILEs) return size_t with Import;

   function fseek (stream : FILEs; offset : long; origin : int) return int with Import;
   function ftell (stream : FILEs) return long with Import;
   procedure rewind (stream : FILEs) with Import;

end Interfaces.C_Streams;
