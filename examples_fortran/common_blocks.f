C     A program written for SUSY-HIT, which knows only its COMMON blocks.
C
C         gfortran common_blocks.f -lsdecay_legacy
C
C     Run it where susyhit.in and its spectrum or model are. It prints
C     the gluino's decays for that point, and again for heavier gluinos.
      PROGRAM COMMNS
      IMPLICIT DOUBLE PRECISION (A-H,M,O-Z)
      COMMON/SUSYHITIN/FLAGSHSIN,AMSIN,AMCIN,AMMUONIN,ALPHIN,GAMWIN,
     .                 GAMZIN,VUSIN,VCBIN,RVUBIN
      COMMON/SD_LESHOUCHES2/MINVAL(20),EXTVAL(0:100),SMVAL(20),
     .       MASSVAL(50),VNMIX(4,4),UMIXVAL(2,2),VMIXVAL(2,2),
     .       STOPMIXVAL(2,2),SBOTMIXVAL(2,2),STAUMIXVAL(2,2),
     .       HMIXVAL(10),GAUGEVAL(3),MSOFTVAL(100),AUVAL(3,3),
     .       ADVAL(3,3),AEVAL(3,3),YUVAL(3,3),YDVAL(3,3),YEVAL(3,3),
     .       ALPHAVAL,QVALUE(22),IMOD(2)
      COMMON/SD_GLUI2BODY/BRGST1,BRGST2,BRGSB1,BRGSB2,BRGSUPL,BRGSUPR,
     .       BRGSDOWNL,BRGSDOWNR
      COMMON/SD_GLUIWIDTH/GLUITOT
C     These two blocks are new. A program may do without them.
      CHARACTER*1000 TEXT
      COMMON/SD_STATUS/ISTATUS,NWARNINGS
      COMMON/SD_MESSAGE/TEXT

      WRITE(*,'(A)') '# mass, width, BR(stop1 tbar), BR(sbottom1 bbar)'
      DO 10 I = 1, 3
C        The first call reads the files, and fills the input blocks.
         CALL SDECAY
         IF (ISTATUS .NE. 0) THEN
            WRITE(*,'(A,I3,1X,A)') '# status', ISTATUS, TEXT(1:200)
            STOP 1
         ENDIF
         WRITE(*,'(1P,4E17.8)') MASSVAL(27), GLUITOT, BRGST1, BRGSB1
C        From here on the spectrum is taken from the blocks.
         FLAGSHSIN = 0D0
         MASSVAL(27) = MASSVAL(27) + 100D0
   10 CONTINUE
      END
